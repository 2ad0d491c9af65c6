import { CompilerSession } from '../../dist/src/engine/session.js';
import { loadToolchain } from '../../dist/src/ngtsc/toolchain.js';
import { codes, Project } from '../support/compile.mjs';
import { component, STRICT } from '../support/fixtures.mjs';

const HEAD = `import { Directive, ElementRef, EventEmitter, InjectionToken, Output, inject } from '@angular/core';
import { Observable, of } from 'rxjs';`;
const VIEW_HEAD = `import { CommonModule } from '@angular/common';
import { InjectionToken } from '@angular/core';
import { FormControl, FormGroup, ReactiveFormsModule } from '@angular/forms';`;

/**
 * In each case `other` declares `Other`, which only the view uses. The edit replaces `§` with `before`
 * and then with `after`, which changes no type, and makes the check report.
 */
const CASES = [
  {
    code: 'observableAsValue',
    other:
      "export class Other { ready$ = of(true); put(key: 'ready$', value: any): void { void 0; § } }",
    before: 'this[key] = value;',
    template: '<p [hidden]="other.ready$"></p>',
  },
  {
    code: 'observableAsValue',
    other:
      'export class Other { all: Observable<boolean>[] = []; can(): Observable<boolean> { return §; } }',
    before: 'this.all[0]',
    after: 'of(true)',
    template: '<p [hidden]="other.can()"></p>',
  },
  {
    code: 'observableAsValue',
    other:
      'declare const all: Observable<string>[]; export class Other { name$: Observable<string> = §; }',
    before: 'all[0]',
    after: "of('')",
    template: '<p [hidden]="other.name$"></p>',
  },
  {
    code: 'unknownEvent',
    other:
      "@Directive({ selector: 'p', standalone: true }) export class Other { @Output() picked = new EventEmitter(); fire(event: Event): void { § } }",
    before: 'document.dispatchEvent(event);',
    template: '<p (pickd)="1"></p>',
  },
  {
    code: 'unknownFormPath',
    other:
      "export class Base { attach(form: any): void { § } }\n@Directive({ selector: 'input', standalone: true }) export class Other extends Base {}",
    before: "form.addControl('b');",
    template: '<form [formGroup]="form"><input formControlName="b" /></form>',
    members: 'form: FormGroup = new FormGroup({ a: new FormControl(1) });',
  },
  {
    code: 'incompleteFactoryResult',
    other:
      'declare const base: { a?: 1 }; export class Other { static create(): { a?: 1 } { void 0; return §; } }',
    before: 'base',
    after: '{ a: 1 }',
    members:
      "provider = { provide: new InjectionToken<{ url: string }>(''), useFactory: Other.create };",
  },
  {
    code: 'deprecatedInTemplate',
    other: 'export class Other { get() { return {\n§\nold: 1 }; } }',
    after: '/** @deprecated */',
    template: '{{ other.get().old }}',
  },
];

const writeOthers = (step) =>
  Object.fromEntries(
    CASES.map((item, index) => [
      `src/other${index}.ts`,
      `${HEAD}\n${item.other.replace('§', item[step] ?? '')}`,
    ]),
  );

describe('a cached run, after an edit to code that a check of another file has read,', () => {
  let project;
  const checkCold = () => new CompilerSession(loadToolchain(project.root), project.request).run();

  beforeAll(() => {
    const views = CASES.map(({ other, template = '', members = '' }, index) => [
      `src/view${index}.ts`,
      component(template, `other!: Other; ${members}`, {
        head: `${VIEW_HEAD}\nimport { Other } from './other${index}';`,
        meta: `standalone: true, imports: [CommonModule, ReactiveFormsModule${other.includes('@Directive') ? ', Other' : ''}]`,
      }),
    ]);
    project = new Project({
      'tsconfig.json': {
        ...STRICT,
        ngStrictOptions: { checks: { deprecatedInTemplate: 'error' } },
      },
      ...Object.fromEntries(views),
      ...writeOthers('before'),
      'src/plain.ts': 'export class Plain { size(): number { return 1; } }',
      'src/plain-view.ts': component('{{ plain.size() }}', 'plain!: Plain;', {
        head: "import { Plain } from './plain';",
      }),
    });
  });

  it('finds what a cold run finds, and checks no other file again', () => {
    expect(codes(project.check())).toEqual([]);

    const cached = project.write(writeOthers('after')).check();
    expect(cached.findings.map(({ file, code }) => `${file} ${code}`)).toEqual(
      CASES.map(({ code }, index) => `src/view${index}.ts ${code}`),
    );
    expect(project.checked).not.toContain('src/plain.ts');
    expect(cached.findings).toEqual(checkCold().findings);

    expect(codes(project.write(writeOthers('before')).check())).toEqual([]);

    project.replace('src/plain.ts', 'return 1', 'return 2');
    project.check();
    expect(project.checked).toEqual(['src/plain.ts']);
  });
});
