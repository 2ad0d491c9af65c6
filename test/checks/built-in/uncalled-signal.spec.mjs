import { describeCheck } from '../../support/describe-check.mjs';

const source = (body) => `import { computed, signal, Signal } from '@angular/core';
class A { open = signal(false); items = signal([1]); late?: Signal<boolean>; size = computed(() => 1);
all: Record<string, Signal<boolean>> = {}; cleared = signal(1); clear() { this.cleared = undefined!; }
find(name: string) { return this.all[name]; } findOpen() { return this.find('open'); } create() { return signal(1); }
run() { ${body} } }`;

const WITHOUT_SIGNALS = {
  since: 15,
  source: '',
  members: `on = true; save() {} pick(id: number) {}`,
};

describeCheck('uncalledSignal', {
  since: 16,
  source: `import { signal, Signal } from '@angular/core';`,
  members: `open = signal(false); items = signal([1]); late?: Signal<boolean>; save() {}`,
  cases: [
    ...[
      'if (!«this.open») {}',
      'return `${«this.open»}`;',
      'return !«this.open» ? 1 : 2;',
      'return "n: " + «this.size»;',
      'return «this.items».length;',
      'const made = this.create(); if (!«made») {}',
      'const open = signal(1); while (!«open» && this.late) {}',
    ].map((body) => ({
      source: source(body),
      fixed: `${source(body.replace('«', '').replace('»', '()'))}`,
      bugs: [true],
    })),
    {
      source: source(
        'if (this.late && !this.open()) {} return [this.open, this.late ?? this.open, this.late === this.open];',
      ),
    },
    { source: source('const { open } = this; this.late = open; return this.late || this.open;') },
    ...[
      `const known = this.find('a'); if (!known) {}`,
      `const known = this.findOpen(); if (!known) {}`,
      `const known: Signal<boolean> = Reflect.get(this.all, 'a'); if (!known) {}`,
      `let known: Signal<boolean> = signal(true); known = this.all['a']; if (!known) {}`,
      `if (!this.cleared) {}`,
    ].map((body) => ({ source: source(body), since: 16 })),
    { template: `<p *ngIf="«open»"></p>`, fixed: `<p *ngIf="open()"></p>`, message: 'always true' },
    {
      template: `<p [class.on]="«open»">{{ «items» | json }}</p>`,
      fixed: `<p [class.on]="open()">{{ items() | json }}</p>`,
    },
    {
      ...WITHOUT_SIGNALS,
      template: `<p (click)="(«save»)"></p>`,
      fixed: `<p (click)="(save())"></p>`,
      message: 'never called',
    },
    { ...WITHOUT_SIGNALS, template: `<p (click)="on && «pick»"></p>` },
    `<p *ngIf="late">{{ open() }}</p><p (click)="save(); open.set(true)"></p>`,
  ],
});
