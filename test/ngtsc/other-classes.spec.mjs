import { codes, Project } from '../support/compile.mjs';
import { component, tsconfig } from '../support/fixtures.mjs';

describe('a class that Angular does not compile as a directive', () => {
  it('does not stop the check', () => {
    const project = new Project({
      // Angular 15.0 throws when it is asked about a service.
      'src/service.ts': `import { Injectable } from '@angular/core';
@Injectable() export class Service { name: string; }`,
      // Angular skips this template without an error, as it does for `jit: true`.
      'src/jit.ts': component('{{ gone }}', '', { meta: 'jit: false as unknown as true' }),
      'src/needs.ts': `import { Injectable } from '@angular/core';
@Injectable() export class Needs { constructor(name: string) {} }`,
      'tsconfig.json': tsconfig({ strict: true }, { strictInjectionParameters: true }),
    });
    const result = project.check();
    expect(result.incomplete).toEqual([]);
    expect(codes(result).filter((code) => /^(TS|NG)/.test(code))).toEqual(['NG2003', 'TS2564']);
  });
});
