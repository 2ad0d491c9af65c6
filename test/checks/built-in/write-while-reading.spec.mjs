import { app, root } from '../../support/case-imports.mjs';
import { describeCheck } from '../../support/describe-check.mjs';

const page = (template, members, metadata) =>
  app(root(template, `count = signal(0); ${members}`, metadata));

describeCheck('writeWhileReading', {
  since: 17,
  fails: /NG060[02]/,
  cases: [
    {
      ...page('{{ label() }}', 'label() { «this.count.set»(1); return 1; }'),
      message: 'NG0600',
      bugs: [true],
    },
    page(
      '{{ label }}',
      'get label() { this.bump(); return 1; } bump() { «this.count.update»((n) => n + 1); }',
    ),
    page('', 'label() { «this.count.set»(1); return 1; }', `host: { '[title]': 'label()' }`),
    page(
      '{{ twice() }}',
      'twice = computed(() => { if (this.count() === 0) { «this.count.set»(1); } return 1; });',
    ),
    page('{{ inner() }}', 'inner = computed(() => «toSignal»(of(1))());'),
    page(
      '{{ watch() }}',
      'injector = inject(Injector); watch() { «effect»(() => {}, { injector: this.injector }); }',
    ),
    page(
      '{{ twice() }}',
      'twice = computed(() => { untracked(() => this.count.set(1)); return 1; });',
    ),
    page('', 'constructor() { effect(() => this.count.set(1)); }'),
    page('{{ !!setter() }}', 'setter = computed(() => () => this.count.set(1));'),
    page('<button (click)="bump()"></button>', 'bump() { this.count.set(1); }'),
    page(
      '{{ label(false) }}',
      'label(reset: boolean) { if (reset) { this.count.set(0); } return 1; }',
    ),
    page(
      '{{ label() }}',
      'seen = new Map<number, number>(); label() { this.seen.set(1, 1); return 1; }',
    ),
  ],
});
