import { ImportPruner } from '../../dist/src/cache/import-pruner.js';
import { places, Project } from '../support/compile.mjs';
import { component, tsconfig } from '../support/fixtures.mjs';
import { ANGULAR } from '../support/workspace.mjs';

const CORE = "import { Directive, Input, NgModule } from '@angular/core';";

const FILES = {
  'src/page.ts': component('page.html', 'on = true;', {
    name: 'Page',
    head: "import { Card } from './card';\nimport { Kit } from './kit';",
    meta: 'imports: [Card, Kit]',
  }),
  'src/page.html': '<card-root />',
  'src/card.ts': component('card.html', '@Input() id!: Id;\nsave(): void { log(); }', {
    name: 'Card',
    head: `${CORE}\n${['Id', 'Icon', 'log', 'style'].map((name) => `import { ${name} } from './${name.toLowerCase()}';`).join('\n')}`,
    meta: 'imports: [Icon], styles: [style]',
  }),
  'src/card.html': '<icon-root /><ng-content select="b" />',
  'src/id.ts': 'export type Id = number;',
  'src/icon.ts': component('', '', { name: 'Icon' }),
  'src/log.ts': 'export function log(): void {}',
  'src/style.ts': "export const style = 'p {}';",
  'src/kit.ts': `${CORE}\nimport { Inner } from './inner';\nimport { Mark } from './mark';\nimport { Store } from './store';
@NgModule({ declarations: [Inner], imports: [Mark], exports: [Mark], providers: [Store] }) export class Kit {}`,
  'src/inner.ts': component('', '', { name: 'Inner', meta: 'standalone: false' }),
  'src/mark.ts': `${CORE}\n@Directive({ selector: '[mark]' }) export class Mark { @Input() mark = ''; }`,
  'src/store.ts': 'export class Store {}',
};

describe('the check of a few files', () => {
  it('gives the verdict of a cold run, without what only the insides of the others need', () => {
    const omitted = new Set();
    const { omits } = ImportPruner.prototype;
    spyOn(ImportPruner.prototype, 'omits').and.callFake(function (file) {
      return omits.call(this, file) && Boolean(omitted.add(file.split('/').pop()));
    });
    // NG8011 needs the slots of the card.
    const [content, ...slotErrors] =
      ANGULAR >= 17.1 ? ['@if (on) {<b></b><i></i>}', 'NG8011'] : [''];
    const edit = { 'src/page.html': `<card-root id="a" [mark]="1">${content}</card-root>` };
    const project = new Project(FILES);
    expect(places(project.check())).toEqual([]);
    const { findings } = project.write(edit).check();
    expect(project.checked).toEqual(['src/page.ts']);
    expect(findings.map(({ code }) => code)).toEqual(['TS2322', 'TS2322', ...slotErrors]);
    expect(findings).toEqual(new Project({ ...FILES, ...edit }).check().findings);
    expect([...omitted].sort()).toEqual(['icon.ts', 'log.ts', 'store.ts', 'style.ts']);
  });

  it('reads such a file once a checked one imports it, directly or through a new file', () => {
    for (const from of ['./log', './new']) {
      const project = new Project(FILES);
      project.check();
      const edit = {
        'src/page.ts': `import { log } from '${from}';\nlog(1);\n${FILES['src/page.ts']}`,
        ...(from === './new' && { 'src/new.ts': "export * from './log';" }),
      };
      expect(places(project.write(edit).check())).toEqual(['src/page.ts:2:5 TS2554']);
      expect(project.checked).not.toContain('src/log.ts');
    }
  });

  for (const [from, checked] of [
    ['@angular/animations', ['src/page.ts']],
    ['./motion', ['src/card.ts', 'src/motion.ts', 'src/page.ts']],
  ]) {
    it(`has the types that a template imports, where only a body imports them from ${from}`, () => {
      const paths = { '@angular/animations': ['./src/motion.ts'] };
      const project = new Project({
        'tsconfig.json': tsconfig({ strict: true, paths }, { strictTemplates: true }),
        'src/motion.ts': 'export class AnimationEvent { toState = 1; }',
        'src/card.ts': `import { AnimationEvent } from '${from}';\nexport function f(): void { void AnimationEvent; return; }`,
        'src/page.ts': component('page.html', 'f = f;', { head: "import { f } from './card';" }),
        'src/page.html': '',
      });
      project.check();
      const { findings } = project
        .write({ 'src/page.html': '<p (@a.done)="$event.nope"></p>' })
        .check();
      expect(findings.map(({ message }) => message)).toEqual([
        "Property 'nope' does not exist on type 'AnimationEvent'.",
      ]);
      expect(project.checked).toEqual(checked);
    });
  }

  it("reads a package's file where only another copy of it is needed", () => {
    const dep = (folder) => ({
      [`${folder}/node_modules/dep/package.json`]: { name: 'dep', version: '1.0.0' },
      [`${folder}/node_modules/dep/index.d.ts`]: 'export declare const n: number;',
    });
    const project = new Project({
      ...dep('src/a'),
      ...dep('src/b'),
      'src/a/a.ts': "import { n } from 'dep';\nexport function f(): void { n; n; }",
      'src/b/b.ts': "import { f } from '../a/a';\nimport { n } from 'dep';\nf();\n",
    });
    project.check();
    expect(places(project.append('src/b/b.ts', 'n.length;').check())).toEqual([
      'src/b/b.ts:4:3 TS2339',
    ]);
    expect(project.checked).toEqual(['src/b/b.ts']);
  });
});
