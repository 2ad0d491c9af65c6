import { isAtLeast } from '../../dist/src/config/versions.js';
import { VERSIONS } from '../support/compile.mjs';
import { component } from '../support/fixtures.mjs';

const CORE = `import { Directive, EventEmitter, Input, Output, Pipe, signal } from '@angular/core';
export const used = [Directive, EventEmitter, Input, Output, Pipe${isAtLeast(VERSIONS.angular, '16') ? ', signal' : ''}];`;

/** A component that uses a child with the given members. */
const withChild = (members, template, body = '', childTemplate = '') =>
  component(template, body, {
    meta: 'imports: [Child]',
    head: `${CORE}\n@Component({ selector: 'x-child', template: '${childTemplate}' }) export class Child { ${members} }`,
  });
const view = (template, body, meta) => component(template, body, { head: CORE, meta });

/** For each flag, code that passes without it and fails with it. */
export const SNIPPETS = {
  strict: 'export const a: string = null;',
  noImplicitAny: 'export function f(a) { return a; }',
  noImplicitThis: 'export function f() { return this.a; }',
  strictNullChecks: 'export const f = (a?: string) => a.length;',
  strictPropertyInitialization: 'export class A { a: string; }',
  strictFunctionTypes: 'export const f: (a: string | number) => void = (a: string) => a;',
  strictBindCallApply: "export const n = ((a: number) => a).call(undefined, 'x');",
  strictBuiltinIteratorReturn: 'export const n: string = [1].values().next().value;',
  useUnknownInCatchVariables: 'export function f() { try { f(); } catch (e) { e.message; } }',
  alwaysStrict: 'function script(eval: number) { return eval; }',
  noImplicitReturns: 'export function f(a: boolean) { if (a) return 1; }',
  noFallthroughCasesInSwitch:
    'export function f(a: number) { switch (a) { case 1: a++; case 2: a++; } }',
  noImplicitOverride: 'class A { m() {} } export class B extends A { m() {} }',
  noPropertyAccessFromIndexSignature: 'export const f = (a: Record<string, 1>) => a.b;',
  noUncheckedIndexedAccess: 'export const f = (a: string[]) => a[0].length;',
  exactOptionalPropertyTypes: 'export const a: { b?: string } = { b: undefined };',
  noUnusedLocals: 'export function f() { const a = 1; }',
  noUnusedParameters: 'export function f(a: number) {}',
  allowUnreachableCode: 'export function f() { return; f(); }',
  allowUnusedLabels: 'export function f() { a: f(); }',

  strictTemplates: component('<p *ngIf="true">{{ missing }}</p>', '', {
    meta: 'imports: [NgIf]',
    head: "import { NgIf } from '@angular/common';",
  }),
  strictInputTypes: withChild('@Input() n = 0;', `<x-child [n]="'a'" />`),
  strictNullInputTypes: withChild('@Input() n = 0;', '<x-child [n]="null" />'),
  strictAttributeTypes: withChild('@Input() n = 0;', '<x-child n="1" />'),
  strictSafeNavigationTypes: view('{{ (a?.length).missing }}', 'a?: string;'),
  strictDomLocalRefTypes: view('<input #box />{{ box.missing }}'),
  strictOutputEventTypes: withChild(
    '@Output() done = new EventEmitter<number>();',
    '<x-child (done)="f($event)" />',
    'f(a: string) {}',
  ),
  strictDomEventTypes: view('<p (click)="f($event)"></p>', 'f(a: string) {}'),
  strictContextGenerics: view('{{ item.missing }}', 'item!: T;').replace(
    'class App',
    'class App<T extends { id: 1 }>',
  ),
  strictLiteralTypes: withChild(
    '@Input() size = { width: 1 };',
    `<x-child [size]="{ width: 'a' }" />`,
  ),
  strictInjectionParameters:
    "import { Injectable } from '@angular/core';\n@Injectable() export class S { constructor(a: string) {} }",
  strictInputAccessModifiers: withChild('@Input() private n = 0;', '<x-child [n]="1" />'),
  typeCheckHostBindings: view('', '', "host: { '[id]': 'missing' }"),
  strictUnclaimedEventNames: withChild(
    '@Output() itemAdded = new EventEmitter();',
    '<x-child (itemAdd)="1" />',
  ),
  strictUnknownElements: component('<x-missing mark></x-missing>', '', {
    meta: 'imports: [Mark]',
    head: `${CORE}\n@Directive({ selector: '[mark]' }) export class Mark {}`,
  }),
  strictNgTemplateTypes: view('<ng-template [missing]="1"></ng-template>'),

  controlFlowPreventingContentProjection: withChild(
    '',
    '<x-child>@if (true) {<b></b><i></i>}</x-child>',
    '',
    '<ng-content select="b" />',
  ),
  deferTriggerMisconfiguration: view('@defer (on immediate; on timer(1s)) {<p></p>}'),
  interpolatedSignalNotInvoked: view('{{ n }}', 'n = signal(1);'),
  invalidBananaInBox: view('<p ([a])="a"></p>', 'a = 1;'),
  missingControlFlowDirective: view('<p *ngIf="true"></p>'),
  missingNgForOfLet: component('<p *ngFor="item of [1]"></p>', 'item = 1;', {
    meta: 'imports: [NgFor]',
    head: "import { NgFor } from '@angular/common';",
  }),
  missingStructuralDirective: view('<p *missing></p>'),
  nullishCoalescingNotNullable: view('{{ a ?? 2 }}', 'a = 1;'),
  numericCssPropertyRequiresUnit: view('<p [style.width]="1"></p>'),
  optionalChainNotNullable: view('{{ a?.length }}', "a = '';"),
  skipHydrationNotStatic: withChild('', '<x-child ngSkipHydration="maybe" />'),
  suffixNotSupported: view('<p [attr.width.px]="1"></p>'),
  textAttributeNotBinding: view('<p class.on="true"></p>'),
  uninvokedFunctionInEventBinding: view(
    `<p (click)="${isAtLeast(VERSIONS.angular, '22.3') ? '() => f()' : 'f'}"></p>`,
    'f() {}',
  ),
  uninvokedFunctionInTextInterpolation: view('{{ f }}', 'f() {}'),
  uninvokedTrackFunction: view('@for (a of [1]; track f) {}', 'f() {}'),
  unparenthesizedNullishCoalescing: view('{{ a && b ?? 1 }}', 'a?: number; b?: number;'),
  unusedLetDeclaration: view('@let a = 1;'),
  unusedStandaloneImports: withChild('', ''),
};
