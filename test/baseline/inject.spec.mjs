import { Project } from '../support/compile.mjs';
import { appFiles, component, STRICT } from '../support/fixtures.mjs';

const HEAD = `import { Inject, inject, Injectable, InjectionToken } from '@angular/core';
@Injectable() export class Cart {}
@Injectable() export class Till {}
export const LIMITS = new InjectionToken<object>('limits', { factory: () => ({}) });`;
const PARAMETERS = 'constructor(public cart: Cart, @Inject(LIMITS) public limits: any) {}';
const LIMITS = 'limits = inject<any>(LIMITS);';

/** The class after each change, and the flagged texts that it makes red. */
const CASES = {
  'parameters become properties': [`cart = inject(Cart); ${LIMITS}`],
  'a parameter becomes a constant': [`${LIMITS} constructor() { const cart = inject(Cart); }`],

  'the property injects another class': [`cart = inject(Till); ${LIMITS}`, 'inject(«Till»)'],
  'a parameter goes, and a property of another name injects its class': [
    `basket = inject(Cart); ${LIMITS}`,
    'inject(«Cart»)',
  ],
  'a parameter goes, and a property of another name has its type': [
    'cart = inject(Cart); options = inject<any>(LIMITS);',
    jasmine.stringContaining('«any»'),
  ],
  'a parameter stays, and a property injects its class too': [
    `again = inject(Cart); ${PARAMETERS}`,
    'inject(«Cart»)',
  ],
};

describe('the baseline, after a move to inject(),', () => {
  const appWith = (body) => ({ 'src/app/app.ts': component('', body, { head: HEAD }) });
  let project;
  beforeAll(() => {
    const checks = { missingProvider: 'error', explicitAny: 'error' };
    project = new Project({
      'tsconfig.json': { ...STRICT, ngStrictOptions: { checks } },
      'src/main.ts': appFiles()['src/main.ts'],
      ...appWith(PARAMETERS),
    }).record();
  });

  for (const [change, [body, ...red]] of Object.entries(CASES)) {
    it(`is ${red.length > 0 ? 'red on what is new' : 'green'} when ${change}`, () => {
      const { findings } = project.write(appWith(body)).judge();
      expect(findings.map(({ code }) => code)).toEqual(
        jasmine.arrayContaining(['missingProvider', 'explicitAny']),
      );
      expect(
        findings.filter(({ baselined }) => !baselined).map(({ identity }) => identity.text),
      ).toEqual(red);
    });
  }
});
