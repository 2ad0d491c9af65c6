import { app, root, serverApp } from '../../support/case-imports.mjs';
import { describeCheck } from '../../support/describe-check.mjs';

const page = (members, template = '') => serverApp(root(template, members));
const CHILD = (name) =>
  `@Component({ selector: 'app-child', template: '' }) export class Child { width = ${name}.innerWidth; }\n`;

describeCheck('browserOnlyCode', {
  fails: /is not defined/,
  runWith: { server: true },
  cases: [
    { ...page('width = «window».innerWidth;'), message: 'The server has no window', bugs: [true] },
    page(`ngOnInit() { this.load(); } load() { «sessionStorage».getItem('a'); }`),
    page('get title() { return «document».title; }', '{{ title }}'),
    page('ngAfterViewInit() { «requestAnimationFrame»(() => {}); }'),
    serverApp(
      `@Injectable({ providedIn: 'root' }) export class Theme { path = «location».pathname; }\n${root('', 'theme = inject(Theme);')}`,
    ),
    serverApp(`const width = «innerWidth»;\n${root('')}`),
    serverApp(CHILD('«window»') + root('<app-child />', '', 'imports: [Child]')),
    serverApp(CHILD('«window»') + root('<router-outlet />', '', 'imports: [RouterOutlet]'), {
      providers: `provideRouter([{ path: '', component: Child }])`,
    }),
    page(`width = typeof window === 'undefined' ? 0 : window.innerWidth;`),
    page(
      'id = inject(PLATFORM_ID); ngOnInit() { if (!isPlatformBrowser(this.id)) return; window.innerWidth; }',
    ),
    page(
      'constructor() { afterNextRender(() => window.innerWidth); try { window.innerWidth; } catch {} }',
    ),
    page('measure() { window.innerWidth; }', '<button (click)="measure()"></button>'),
    page('constructor(@Inject(DOCUMENT) document: Document) { document.title; }'),
    serverApp(
      CHILD('window') +
        root(
          '@if (isBrowser) { <app-child /> }',
          'isBrowser = isPlatformBrowser(inject(PLATFORM_ID));',
          'imports: [Child]',
        ),
    ),
  ],
});

describeCheck('browserOnlyCode', {
  when: 'only the browser renders a route',
  cases: [
    serverApp(
      `// @ts-ignore The tests do not install this package.
import { RenderMode } from '@angular/ssr';
export const serverRoutes = [{ path: 'admin/**', renderMode: RenderMode.Client }, { path: '**', renderMode: RenderMode.Server }];
${CHILD('window')}${CHILD('«window»').replace('Child', 'Shop')}${root('<router-outlet />', '', 'imports: [RouterOutlet]')}`,
      {
        providers: `provideRouter([{ path: 'admin/:id', component: Child }, { path: 'shop', component: Shop }])`,
      },
    ),
  ],
});

describeCheck('browserOnlyCode', {
  when: 'the app has no server',
  cases: [app(root('', 'width = window.innerWidth;'))],
});
