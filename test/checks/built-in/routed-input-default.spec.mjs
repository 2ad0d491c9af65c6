import { describeCheck } from '../../support/describe-check.mjs';

const app = (members, route, feature = 'withComponentInputBinding()') => ({
  since: 17.1,
  source: `import { Component, Input, input } from '@angular/core';
import { provideRouter, withComponentInputBinding } from '@angular/router';
@Component({ template: '' })
export class Page { ${members} }
@Component({ template: '' })
export class Part { page = input(1); }
provideRouter([{ ${route}, component: Page }], ${feature});`,
});

// All cases of one call are one app.
describeCheck('routedInputDefault', {
  cases: [
    { ...app(`page = input(«1»); @Input() sort = «'name'»;`, `path: 'a'`), bugs: [true, true] },
    app(`page = input(1); id = input('');`, `path: 'b/:id', data: { page: 1 }`),
    app(
      `page = input(1, { transform: (value?: number) => value ?? 1 }); on = input(false); any = input<string>();`,
      `path: 'c'`,
    ),
    ...[
      app(`user = input(1); page = input(«1»);`, `path: 'd', resources: () => ({ user: null! })`),
      app(`user = input(1);`, `path: 'e', resources: async () => { return { user: null! }; }`),
      app(`user = input(1);`, `path: 'f', resources() { return { user: null! }; }`),
      app(`user = input(1);`, `path: 'g', resources: () => Promise.resolve({ user: null! })`),
    ].map((item) => ({ ...item, since: 22.3 })),
  ],
});
describeCheck('routedInputDefault', {
  when: 'the router binds no inputs',
  cases: [app(`page = input(1);`, `path: 'a'`, '')],
});
