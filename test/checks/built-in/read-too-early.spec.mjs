import { app, root, view } from '../../support/case-imports.mjs';
import { describeCheck } from '../../support/describe-check.mjs';

const child = (members, template = '', since = 17.2) =>
  app(
    `@Component({ selector: 'app-child', imports: [NgIf], template: '${template}' })
export class Child { ${members} }
${root(`<app-child ${members.includes(' id') || members.startsWith('id') ? `[id]="'a'"` : ''} />`, '', 'imports: [Child]')}`,
    { since },
  );
const ID = 'id = input.required<string>();';
const query = (options, members, template = '<p #p></p>') => ({
  ...child(`@ViewChild('p'${options}) p!: ElementRef; ${members}`, template, 0),
  ...(members.includes('«') && { fails: /undefined/ }),
});
const IN_BLOCK = '<p *ngIf="true" #p></p>';
const withChild = {
  since: 17.1,
  imports: ['Child'],
  source: `@Component({ selector: 'app-child', template: '' }) export class Child { ${ID} }`,
};

describeCheck('readTooEarly', {
  fails: /NG095[01]/,
  cases: [
    {
      ...child(`${ID} constructor() { this.load(); } load() { return «this.id»(); }`),
      message: 'NG0950',
      bugs: [true],
    },
    child(`${ID} name = computed(() => «this.id»()); first = this.name();`),
    child(`${ID} get name() { return «this.id»(); } first = this.name;`),
    child(
      `${ID} name = computed(() => this.id()); id$ = toObservable(this.id); constructor() { effect(() => this.id()); }`,
    ),
    child(`${ID} name = linkedSignal(() => this.id()); ngOnInit() { this.id(); }`, '', 19),
    child(
      `${ID} isReady = false; constructor() { this.load(); } load() { if (!this.isReady) return; this.id(); }`,
    ),
    child(`${ID} constructor() { this.load(); } async load() { await 1; this.id(); }`),
    {
      ...child(`@Input() id!: string; constructor() { «this.id».trim(); }`, '', 0),
      fails: /undefined/,
    },
    child(`@Input() id = ''; constructor() { this.id.trim(); }`, '', 0),
    query('', 'ngOnInit() { «this.p».nativeElement.focus(); }'),
    query('', 'ngOnInit() { this.focus(); } focus() { «this.p»!.nativeElement.focus(); }'),
    query('', 'ngOnInit() { this.p?.nativeElement; if (this.p) { this.p.nativeElement; } }'),
    query('', 'ngAfterViewInit() { this.p.nativeElement; }'),
    query(
      '',
      'view = inject(ChangeDetectorRef); ngOnInit() { this.view.detectChanges(); this.p.nativeElement; }',
    ),
    query(', { static: true }', 'ngOnInit() { this.p.nativeElement; }'),
    query(', { static: true }', 'ngOnInit() { «this.p».nativeElement; }', IN_BLOCK),
    query(', { static: true }', 'ngAfterViewInit() { «this.p».nativeElement; }', IN_BLOCK),
    {
      ...child(
        `@ViewChild('p') p!: ElementRef; copy?: ElementRef; ngOnInit() { this.copy = «this.p»; }`,
        '<p #p>{{ copy ? "set" : "unset" }}</p>',
        0,
      ),
      shows: 'unset',
    },
    child(`@ViewChild('p') set p(p: ElementRef) { p.nativeElement; }`, '<p #p></p>', 0),
    child(`p = viewChild.required('p'); ngOnInit() { this.p(); }`, '<p #p></p>'),
    child(`p = viewChild.required('p'); ngOnInit() { «this.p»(); }`, IN_BLOCK),
    child(`p = viewChild.required('p'); ngAfterViewInit() { this.p(); }`, IN_BLOCK),
    view('{{ «child.id»() }}<app-child #child [id]="\'a\'" />', withChild),
    view('<app-child #child [id]="\'a\'" />{{ child.id() }}', withChild),
    view('<p *ngIf="true">{{ child.id() }}</p><app-child #child [id]="\'a\'" />', withChild),
  ],
});
