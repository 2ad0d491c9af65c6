import { describeCheck } from '../../support/describe-check.mjs';

const source = (...factories) => ({
  source: `import { InjectionToken } from '@angular/core';
interface Base { wait?: number } interface Config extends Base { url: string }
const CONFIG = new InjectionToken<Config>('');
class Empty { wait = 1; } class Full { url = ''; wait = 1; }
declare const base: Base, loose: any;
function create() { if (loose) { return { wait: 2 }; } return { wait: 1 }; }
export const providers = [${factories.map((factory) => `{ provide: CONFIG, useFactory: ${factory} }`).join(',\n')}];`,
});

describeCheck('incompleteFactoryResult', {
  cases: [
    { ...source('«() => ({ wait: 1 })»'), message: "expects 'url'", bugs: [false] },
    source('«create»', '«() => new Empty()»', "«async () => ({ url: '' })»"),
    source("() => ({ url: '' })", '() => new Full()', '() => loose', '() => null'),
    // These values may have more members than their types list.
    source('() => base', '(): Base => new Full()', '() => ({ ...base })'),
  ],
});
