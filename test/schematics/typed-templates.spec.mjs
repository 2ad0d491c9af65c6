import { app, component, STRICT } from '../support/fixtures.mjs';
import { Workspace } from '../support/workspace.mjs';

const RUN = 'ng generate ng-strict:typed-templates';
const DIRECTIVES = `import { Directive, Input, TemplateRef, ViewContainerRef, inject } from '@angular/core';

export type State<T> = { kind: 'loaded'; data: T } | { kind: 'loading' };

@Directive({ selector: '[ifLoaded]' })
export class IfLoaded<T> {
  @Input('ifLoaded') state!: State<T>;
  static ngTemplateGuard_state<T>(_d: IfLoaded<T>, e: State<T>): e is { kind: 'loaded'; data: T } {
    return true;
  }
}

@Directive({ selector: '[when]' })
export class When<T> {
  private template = inject(TemplateRef);
  private container = inject(ViewContainerRef);
  @Input() set when(value: T) {
    this.container.clear();
    if (value) {
      this.container.createEmbeddedView(this.template, { $implicit: value });
    }
  }
}
`;
const outlet = (name, value) =>
  `<ng-container *ngTemplateOutlet="${name}; context: { $implicit: ${value} }" />`;

describe('typed-templates', () => {
  it('repairs and adds guards, types templates, and leaves one that has a real error [slow]', async () => {
    const workspace = app({
      'tsconfig.json': { ...STRICT, include: undefined },
      'src/app/directives.ts': DIRECTIVES,
      'src/app/item.ts':
        'export interface Item { label: string }\nexport declare const first: Item;',
      'src/app/app.ts': component(
        'app.html',
        '  state!: State<string>;\n  name?: string;\n  item = first;',
        {
          head: "import { NgTemplateOutlet } from '@angular/common';\nimport { IfLoaded, State, When } from './directives';\nimport { first } from './item';",
          meta: 'imports: [IfLoaded, When, NgTemplateOutlet]',
        },
      ),
      'src/app/app.html': `<p *ifLoaded="state"></p><p *when="name; let text"></p>
<ng-template #row let-x>{{ x.label }}</ng-template>${outlet('row', 'item')}
<ng-template #bad let-x>{{ x.lable }}</ng-template>${outlet('bad', 'item')}
<ng-template #away let-x>{{ x }}</ng-template>`,
    });
    const before = workspace.snapshot();
    await workspace.ok(`${RUN} --path src/other`);
    expect(workspace.snapshot()).toEqual(before);

    const { output } = await workspace.ok(RUN);
    expect(output).toMatch(
      /Skipped:[^]*#bad[^]*app.html:3 Property 'lable' does not exist[^]*#away.*other than an outlet/,
    );
    expect(workspace.read('src/app/app.html').match(/#\w+ let-x \[typedContext\]="\w+"/g)).toEqual([
      '#row let-x [typedContext]="rowContext"',
    ]);
    expect(workspace.read('src/app/app.ts')).toContain(
      "declare protected readonly rowContext: { $implicit: import('./item').Item };",
    );

    workspace
      .append(
        'src/app/app.html',
        '<p *ifLoaded="state">{{ state.data }}</p><p *when="name">{{ name.length }}</p><p *when="item; let one">{{ one.nope }}</p>',
      )
      .replace('src/app/app.html', 'x.label', 'x.typo');
    const { findings } = JSON.parse(
      (await workspace.run('ng-strict check -p tsconfig.app.json --format json')).stdout,
    );
    expect(
      findings
        .filter(({ severity }) => severity === 'error')
        .map(({ message }) => /'(\w+)'/.exec(message)[1]),
    ).toEqual(['typo', 'nope']);
  });

  it('narrows an input only where every view needs it to be truthy', async () => {
    const SHOW = 'this.container.createEmbeddedView(this.template)';
    const narrowing = {
      early: `if (!value) { return; }\n    ${SHOW};`,
      otherwise: `if (!value) { this.container.clear(); } else { ${SHOW}; }`,
      ternary: `value ? ${SHOW} : this.container.clear();`,
      both: `value && ${SHOW};`,
    };
    const others = {
      unless: `if (!value) { ${SHOW}; }`,
      either: `if (value || this.container.length) { ${SHOW}; }`,
      late: `${SHOW};\n    if (!value) { return; }`,
      stays: `if (!value) { this.container.clear(); }\n    ${SHOW};`,
    };
    const cases = Object.entries({ ...narrowing, ...others });
    const classes = cases.map(([name]) => name.toUpperCase()).join(', ');
    const directives = cases.map(
      ([name, body]) => `
@Directive({ selector: '[${name}]' })
export class ${name.toUpperCase()} {
  private template = inject(TemplateRef);
  private container = inject(ViewContainerRef);
  @Input() set ${name}(value: unknown) {
    ${body}
  }
}`,
    );
    const workspace = app({
      'tsconfig.json': { ...STRICT, include: undefined },
      'src/app/directives.ts': [DIRECTIVES.split('\n')[0], ...directives].join('\n'),
      'src/app/app.ts': component('app.html', '  name?: string;', {
        head: `import { ${classes} } from './directives';`,
        meta: `imports: [${classes}]`,
      }),
      'src/app/app.html': cases.map(([name]) => `<p *${name}="name"></p>`).join('\n'),
    });
    await workspace.ok(RUN);
    expect(workspace.read('src/app/directives.ts').match(/(?<=ngTemplateGuard_)\w+/g)).toEqual(
      Object.keys(narrowing),
    );
  });

  it('[slow] types a component of an NgModule, which then still builds, and does it once', async () => {
    const workspace = Workspace.example();
    await workspace.ok(RUN);
    expect(workspace.read('src/app/app.module.ts')).toContain(
      'imports: [TypedContext, BrowserModule',
    );
    await workspace.ok('ng build -c development');
    const after = workspace.snapshot();
    await workspace.ok(RUN);
    expect(workspace.snapshot()).toEqual(after);
  });
});
