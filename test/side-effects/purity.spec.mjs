import { loadModuleGraph } from '../../dist/src/engine/open-program.js';
import { loadToolchain } from '../../dist/src/ngtsc/toolchain.js';
import { Project } from '../support/compile.mjs';
import { tsconfig } from '../support/fixtures.mjs';

const HEAD = `import * as core from '@angular/core';
import { Component, InjectionToken as Token, NgModule } from '@angular/core';
import { other } from './other';
`;
const PURE = [
  'export const a = [1, { b: other }];',
  'export function f(a = other()) { other(); }',
  "@Component({ template: '', providers: [other] }) class A { b = other(); constructor(@core.Inject(other) c) {} }",
  '@NgModule({ providers: [other] }) export default class A { static b = 1; }',
  "const a = new Token('a', { factory: () => other() }), b = new Map();",
  'const a = /* @__PURE__ */ other();',
  'export enum A { b = 1 << 2, c = -1 }',
  'declare const a: typeof other; interface B {}',
  'export default [core.signal];',
];
const EFFECTS = [
  'other();',
  'const a = new other();',
  'const a = other.getter;',
  'const a = [...other];',
  'const { a } = other;',
  'const a = `${other}`;',
  'const a = Array.from([1], other);',
  'class OwnError { constructor() { other(); } } const a = new OwnError();',
  'function Symbol() { other(); } const a = Symbol();',
  'window.a = 1;',
  'class A { static b = other(); }',
  'class A { static { other(); } }',
  'class A extends other(Object) {}',
  '@other() class A {}',
  'class A { @other b; }',
  "@NgModule({ id: 'a' }) class A {}",
  '@NgModule({ providers: [other()] }) class A {}',
  'enum A { b = other() }',
  'namespace A { other(); }',
  'await other;',
  'export default other`a`;',
];

for (const useDefineForClassFields of [true, false]) {
  describe(`with useDefineForClassFields ${useDefineForClassFields}, loading a module`, () => {
    const all = [...PURE, ...EFFECTS];
    let effectsIn;
    beforeAll(() => {
      const project = new Project({
        'tsconfig.json': tsconfig({ useDefineForClassFields }),
        'src/other.ts': 'export let other: any;',
        ...Object.fromEntries(all.map((code, index) => [`src/m${index}.ts`, HEAD + code])),
      });
      const graph = loadModuleGraph(loadToolchain(project.root), project.request);
      effectsIn = (code) => graph.get(project.path(`src/m${all.indexOf(code)}.ts`)).effects.length;
    });
    PURE.forEach((code) => it(`does nothing in ${code}`, () => expect(effectsIn(code)).toBe(0)));
    EFFECTS.forEach((code) =>
      it(`has an effect in ${code}`, () => expect(effectsIn(code)).toBe(1)),
    );
  });
}

describe('under a tsconfig from the first release, unsafeSideEffect', () => {
  it('only warns of the kinds that it has learnt since', () => {
    const checks = { inlineStyleElement: 'error', unsafeSideEffect: 'error' };
    const project = new Project({
      'tsconfig.json': tsconfig({}, {}, { ngStrictOptions: { checks } }),
      'src/main.ts': "import { a } from './app';\nconsole.log(a);",
      'src/app/package.json': { sideEffects: ['./index.ts'] },
      'src/app/index.ts': "export * from './call';\nexport * from './read';\nexport const a = 1;",
      'src/app/call.ts': 'function f() { alert(); }\nexport const b = f();',
      'src/app/read.ts': 'export const c = document.title;',
    });
    const severities = () => project.check().findings.map(({ severity }) => severity);
    expect(severities()).toEqual(['error', 'warning']);
    project.editJson(
      'tsconfig.json',
      (json) => (json.ngStrictOptions.checks.tsSuppression = 'error'),
    );
    expect(severities()).toEqual(['error', 'error']);
  });
});
