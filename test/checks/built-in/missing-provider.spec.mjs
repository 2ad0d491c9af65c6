import { app, root } from '../../support/case-imports.mjs';
import { describeCheck } from '../../support/describe-check.mjs';

const CART = '@Injectable() export class Cart {}\n';
const child = (members, metadata = '') =>
  `@Component({ selector: 'app-child', ${metadata && `${metadata}, `}template: '' }) export class Child { ${members} }\n`;
const routed = (source, routes, rest = {}) =>
  app(source + root('<router-outlet />', '', `imports: [RouterOutlet]${rest.metadata ?? ''}`), {
    config: `{ providers: [provideRouter(${routes})] }`,
    urls: ['/a'],
    ...rest,
  });
const DIALOG = (token) => child(`ref = inject(${token});`);
const picker = (tag) => root(tag, '', 'imports: [MatDatepickerModule]');
const lazyModule = (providers, token) => `${CART}
@Component({ selector: 'app-page', standalone: false, template: '' }) export class Page { constructor(cart: ${token}) {} }
@NgModule({ declarations: [Page], imports: [RouterModule.forChild([{ path: '', component: Page }])] }) export class A {}
@NgModule({ providers: [Cart] }) export class B {}
@Component({ selector: 'case-root', standalone: false, template: '<router-outlet />' }) export class App {}
@NgModule({ declarations: [App], bootstrap: [App], providers: [${providers}], imports: [BrowserModule,
  RouterModule.forRoot([{ path: 'a', loadChildren: () => A }, { path: 'b', loadChildren: () => B }])] }) export class Root {}
export const start = () => platformBrowser().bootstrapModule(Root);`;

describeCheck('missingProvider', {
  fails: /NG0201/,
  cases: [
    app(CART + root('', 'cart = inject(«Cart»);'), {
      message:
        "Nothing provides Cart on the path App, so Angular throws NG0201. Give it providedIn: 'root'",
      bugs: [true],
    }),
    app(CART + root('', 'cart = inject(Cart);'), { config: '{ providers: [Cart] }' }),
    app(
      CART + root('', 'constructor(@Optional() cart: Cart) { inject(Cart, { optional: true }); }'),
    ),
    app(
      `@Injectable({ providedIn: 'root' }) export class Cart {}\n${root('', 'cart = inject(Cart);')}`,
    ),
    app(
      `const A = new InjectionToken<number>('a', { factory: () => 1 });\n${root('', 'a = inject(A);')}`,
    ),
    app(
      `const A = new InjectionToken<number>('a');\n${root('', 'constructor(@Inject(«A») a: number) {}')}`,
    ),
    app(root('{{ 0 | date }}', 'pipe = inject(«DatePipe»);', 'imports: [DatePipe]')),
    app(root('', 'pipe = inject(DatePipe);', 'providers: [DatePipe]')),
    app(
      `${CART}@Injectable({ providedIn: 'root' }) export class Shop { cart = inject(«Cart»); }
${root('', 'shop = inject(Shop);', 'providers: [Cart]')}`,
    ),
    app(`${CART}function useCart() { return inject(«Cart»); }\n${root('', 'cart = useCart();')}`),
    app(
      `${CART}@Directive() export class Base { constructor(cart: «Cart») {} }\n${root('').replace('App', 'App extends Base')}`,
    ),
    // Providers that cannot be read.
    app(`${CART}(globalThis as any).list = [Cart];\n${root('', 'cart = inject(Cart);')}`, {
      config: '{ providers: (globalThis as any).list }',
    }),
    app(`${CART}const list: any[] = []; list.push(Cart);\n${root('', 'cart = inject(Cart);')}`, {
      config: '{ providers: list }',
    }),
    app(
      `${CART}function provideAll(all: boolean) { const list = []; if (all) { list.push(Cart); } return list; }
${root('', 'cart = inject(Cart);')}`,
      { config: '{ providers: [provideAll(true)] }' },
    ),
    // Elements.
    app(
      CART +
        child('cart = inject(Cart);') +
        root('<app-child />', '', 'imports: [Child], viewProviders: [Cart]'),
    ),
    app(
      `${CART + child('cart = inject(«Cart»);')}@Component({ selector: 'app-box', viewProviders: [Cart], template: '<ng-content></ng-content>' }) export class Box {}
${root('<app-box><app-child /></app-box>', '', 'imports: [Child, Box]')}`,
      { message: 'App > Child' },
    ),
    app(
      CART +
        child('cart = inject(«Cart», { host: true });') +
        root('<app-child />', '', 'imports: [Child], providers: [Cart]'),
    ),
    app(
      `${CART}@Directive({ providers: [Cart] }) export class WithCart {}\n${root('', 'cart = inject(Cart);', 'hostDirectives: [WithCart]')}`,
    ),
    app(CART + child('cart = inject(Cart);') + root('', '', 'imports: [Child]')),
    // The condition keeps the child out where nothing provides the token.
    app(
      `${CART + child('cart = inject(Cart);')}
@Component({ selector: 'app-part', imports: [Child, NgIf], template: '<app-child *ngIf="full" />' }) export class Part { @Input() full = false; }
@Directive({ selector: '[shop]', providers: [Cart] }) export class Shop {}
${root('<app-part /><app-part shop [full]="true" />', '', 'imports: [Part, Shop]')}`,
    ),
    // A template that is rendered in place, and one that gets another injector.
    app(
      `@Directive({ selector: '[once]' }) export class Once { constructor() { inject(ViewContainerRef).createEmbeddedView(inject(TemplateRef)); } }
${child('pipe = inject(«DatePipe»);') + root('<app-child *once />', '', 'imports: [Child, Once]')}`,
    ),
    app(
      CART +
        child('cart = inject(Cart);') +
        root(
          '<ng-template #part><app-child /></ng-template><ng-container *ngTemplateOutlet="part; injector: injector" />',
          'injector = Injector.create({ providers: [{ provide: Cart, useValue: {} }] });',
          'imports: [Child, NgTemplateOutlet]',
        ),
      { since: 15.1 },
    ),
    // Routes.
    routed(
      CART + child('cart = inject(«Cart»);'),
      `[{ path: 'a', component: Child }, { path: 'b', providers: [Cart], children: [] }]`,
      {
        message: 'the route /a > Child',
      },
    ),
    routed(
      CART + child('cart = inject(Cart);'),
      `[{ path: 'a', providers: [Cart], loadChildren: () => [{ path: '', loadComponent: () => Child }] }]`,
    ),
    routed(CART + child('cart = inject(Cart);'), `[{ path: 'a', component: Child }]`, {
      metadata: ', providers: [Cart]',
    }),
    routed(
      CART + child(''),
      `[{ path: 'a', component: Child, canActivate: [() => !!inject(«Cart»)] }]`,
    ),
    app(lazyModule('', '«Cart»'), { urls: ['/a'] }),
    app(lazyModule('Cart', 'Cart'), { urls: ['/a'] }),
    // Libraries.
    app(picker('<mat-datepicker />'), {
      since: 22,
      config: '{ providers: [provideNativeDateAdapter()] }',
    }),
    app(picker('«<mat-datepicker />»'), { since: 22, message: 'Nothing provides DateAdapter' }),
    app(DIALOG('«MatDialogRef»') + root('<app-child />', '', 'imports: [Child]'), { since: 22 }),
    app(
      DIALOG('MatDialogRef') +
        root(
          '<button (click)="open()"></button>',
          'dialog = inject(MatDialog); open() { this.dialog.open(Child); }',
        ),
      { since: 22 },
    ),
    app(
      CART +
        child('cart = inject(«Cart»);') +
        root(
          '<button (click)="open()"></button>',
          'place = inject(ViewContainerRef); open() { this.place.createComponent(Child); }',
        ),
    ),
  ],
});

describeCheck('missingProvider', {
  when: 'the project is a library',
  cases: [
    {
      source: `import { Component, Injectable, inject } from '@angular/core';\n${CART}${child('cart = inject(Cart);')}`,
    },
  ],
});
