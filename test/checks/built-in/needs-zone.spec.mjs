import { withImports } from '../../support/case-imports.mjs';
import { describeCheck } from '../../support/describe-check.mjs';
import { lateCase } from '../../support/late-cases.mjs';

const VIEW = 'view = inject(ChangeDetectorRef);';
const STORE = `@Injectable({ providedIn: 'root' }) export class Store {
  text = 'old'; state = signal('old'); changes = new Subject<string>();
  constructor() { setTimeout(() => { this.text = 'new'; this.changes.next('new'); }, 20); }
  watch(callback: (text: string) => void) { this.changes.subscribe(callback); } }`;
const withStore = (code, { members = '', ...rest } = {}) =>
  lateCase(code, { source: STORE, members: `store = inject(Store); ${members}`, ...rest });
const unjudged = ({ source, ...rest }) => ({
  ...rest,
  source: source.replace('class App', 'class «App»'),
  shows: 'old',
});

describeCheck('needsZone', {
  fails: /^$/,
  cases: [
    withStore(`this.store.changes.subscribe((text) => («this.text» = text));`, {
      message: 'without a zone',
      bugs: [false],
    }),
    withStore(`this.store.watch((text) => [text].forEach((item) => («this.text» = item)));`),
    withStore(`this.store.changes.subscribe(this.show.bind(this));`, {
      members: 'show(text: string) { «this.text» = text; }',
    }),
    withStore(`this.store.changes.pipe(tap((text) => («this.text» = text))).subscribe();`),
    withStore(
      `this.store.watch((text) => { «this.text» = text; if (!text) { this.view.markForCheck(); } });`,
      { members: VIEW },
    ),
    withStore(`this.store.watch((text) => { this.view.detectChanges(); «this.text» = text; });`, {
      members: VIEW,
    }),
    withStore(`this.view.markForCheck(); «this.text» = await firstValueFrom(this.store.changes);`, {
      members: VIEW,
    }),
    withStore(
      `this.store.watch((text) => { if (!text) { return; } this.text = text; this.view.markForCheck(); });`,
      { members: VIEW },
    ),
    withStore(`this.store.watch((text) => this.shown.set(text));`, {
      template: '{{ shown() }}',
      members: `shown = signal('old');`,
    }),
    lateCase(`of('new').subscribe((text) => (this.text = text));`),
    unjudged(
      withStore('', {
        template: '{{ store.text }}',
        message: 'cannot be judged, because its view reads store.text',
      }),
    ),
    unjudged(withStore(`this.store.watch((text) => Object.assign(this, { text }));`)),
    withStore(`this.store.watch((text) => this.store.state.set(text));`, {
      template: '{{ store.state() }}',
    }),
  ],
});

const fixCase = (before, after) => {
  const write = (imports, members) => `import { ${imports}Component } from '@angular/core';
@Component({ template: '{{ text }}' })
export class A {
${members}
}`;
  const isInjected = after.includes('changeDetector =');
  return {
    source: write('', before),
    fixed: write(isInjected ? 'ChangeDetectorRef, inject, ' : '', after),
  };
};
const INJECTION = '  private readonly changeDetector = inject(ChangeDetectorRef);\n';

describeCheck('needsZone', {
  when: 'it fixes',
  cases: [
    fixCase(
      `  text = '';\n  load() {\n    setTimeout(() => {\n      «this.text» = 'a';\n    });\n  }`,
      `${INJECTION}  text = '';\n  load() {\n    setTimeout(() => {\n      this.text = 'a';\n      this.changeDetector.markForCheck();\n    });\n  }`,
    ),
    fixCase(
      `  text = '';\n  load() { setTimeout(() => «this.text» = 'a'); }`,
      `${INJECTION}  text = '';\n  load() { setTimeout(() => { this.text = 'a'; this.changeDetector.markForCheck(); }); }`,
    ),
    Object.fromEntries(
      Object.entries({
        source: '«this.text» = "a";',
        fixed: 'this.text = "a"; this.cd.markForCheck();',
      }).map(([key, code]) => [
        key,
        withImports(`@Component({ template: '{{ text }}' })
export class A { text = ''; constructor(private cd: ChangeDetectorRef) { setTimeout(() => { ${code} }); } }`),
      ]),
    ),
  ],
});
