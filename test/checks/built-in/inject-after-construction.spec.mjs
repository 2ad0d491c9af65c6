import { app, root } from '../../support/case-imports.mjs';
import { describeCheck } from '../../support/describe-check.mjs';

const BUTTON = '<button (click)="save()"></button>';
const guarded = (body) =>
  app(
    `const guard = async () => { ${body} return true; };\n${root('<router-outlet />', '', 'imports: [RouterOutlet]')}`,
    {
      config: `{ providers: [provideRouter([{ path: '', canActivate: [guard], children: [] }])] }`,
    },
  );

describeCheck('injectAfterConstruction', {
  since: 16,
  fails: /NG0203/,
  cases: [
    { ...guarded('await 1; «inject»(Injector);'), message: 'after an await', bugs: [true] },
    guarded('inject(Injector); await 1;'),
    guarded('await inject(Injector);'),
    app(root(BUTTON, 'save() { of(1).pipe(«takeUntilDestroyed»()).subscribe(); }')),
    app(
      root(
        BUTTON,
        'gone = inject(DestroyRef); save() { of(1).pipe(takeUntilDestroyed(this.gone)).subscribe(); }',
      ),
    ),
    app(
      root(
        '<button></button>',
        `@HostListener('click') save() { this.load(); } load() { «inject»(Injector); }`,
      ),
    ),
    app(
      root(
        '',
        'constructor() { this.load(); } ngOnInit() { this.load(); } load() { «inject»(Injector); }',
      ),
    ),
    app(root('', 'constructor() { this.load(); } load() { inject(Injector); }')),
    app(
      root(
        BUTTON,
        'cache?: Injector; constructor() { this.save(); } save() { this.cache ??= inject(Injector); }',
      ),
    ),
    app(root('', 'constructor() { setTimeout(() => «effect»(() => {})); }')),
    app(root('', 'constructor() { Promise.resolve().then(() => «inject»(Injector)); }')),
    app(root('', 'constructor() { of(1).subscribe(() => inject(Injector)); }')),
  ],
});
