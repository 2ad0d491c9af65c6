import ts from 'typescript';
import { effectsOf } from '../../dist/src/side-effects/effects.js';

const HEAD =
  "import * as core from '@angular/core';\nimport { Component, InjectionToken as Token, NgModule } from '@angular/core';\nimport { other } from './other';\n";
const effectsIn = (code) =>
  effectsOf(ts, ts.createSourceFile('a.ts', HEAD + code, ts.ScriptTarget.Latest, true));

describe('loading a module', () => {
  const pure = [
    'export const a = [1, { b: other }].length + 1;',
    'export function f(a = other()) { other(); }',
    '@Component({ providers: [other()] }) class A { b = other(); constructor(@core.Inject(other) c) {} }',
    "const a = new Token('a', { factory: () => other() }), b = core.signal(new Map());",
    'const a = Object.freeze({ b: $localize`b` });',
    'const a = /* @__PURE__ */ other();',
    "const a = ['b', 'c'].join();",
    'enum A { b = 1 << 2 }',
    'declare const a: typeof other; interface B {}',
  ];
  const effects = [
    'other();',
    'const a = new other();',
    'window.a = 1;',
    'let a = 0; a++;',
    'class A { static b = other(); }',
    'class A { static { other(); } }',
    'class A extends other(Object) {}',
    '@other() class A {}',
    'class A { @other b; }',
    'class A { constructor(@other() b) {} }',
    "@NgModule({ id: 'a' }) class A {}",
    'const a = new Set(other());',
    'const a = Object.assign(other, {});',
    'const a = [1].map(other);',
    'function Symbol() {} const a = Symbol();',
    'namespace A { other(); }',
    'if (other) { delete other.a; }',
    'await other;',
    'export default other`a`;',
  ];
  pure.forEach((code) =>
    it(`does nothing in ${code}`, () => expect(effectsIn(code)).toHaveSize(0)),
  );
  effects.forEach((code) =>
    it(`has an effect in ${code}`, () => expect(effectsIn(code)).toHaveSize(1)),
  );
});
