import { describeCheck } from '../../support/describe-check.mjs';

const KNOWN = `{ path: 'orders', children: [{ path: '', component: Page }, { path: ':id', component: Page }] },
{ path: 'old', redirectTo: 'orders' }, { path: 'admin', children: [{ path: 'users', component: Page }] },
{ path: 'moved', redirectTo: 'orders', pathMatch: 'prefix' }, { path: 'kept', redirectTo: 'orders', pathMatch },
{ path: 'exact', redirectTo: 'orders', pathMatch: 'full' }, { path: 'side', component: Page, outlet: 'aside' },
{ path: 'main', outlet: 'primary', children: [{ path: 'a', component: Page }] },
{ path: 'home', component: Page, outlet: PRIMARY_OUTLET }, { path: 'any', component: Page, outlet }`;
const app = (routes, rest = '') => ({
  source: `import { Component, inject } from '@angular/core';
import { PRIMARY_OUTLET, provideRouter, Router, Routes } from '@angular/router';
@Component({ template: '' })
export class Page {}
declare const more: Routes, outlet: string, pathMatch: 'full' | 'prefix'; const router = inject(Router);
provideRouter([${routes}]);
${rest}`,
});
const links = {
  source: `import { RouterLink } from '@angular/router';`,
  imports: ['RouterLink'],
  members: `id = 1;`,
};

// All cases of one call are one app.
describeCheck('unknownRoute', {
  ...links,
  cases: [
    app(
      KNOWN,
      `router.navigate(«['/ordres', 1]»); router.navigateByUrl(«'/admin/user'»); router.navigateByUrl('/orders?tab=1');
router.navigate(['orders', 1]); router.navigate(['x'], { relativeTo: router.routerState.root });`,
    ),
    {
      template: `<a «routerLink="/ordres"»></a>`,
      message: "No route matches '/ordres'",
      bugs: [true],
    },
    { template: `<a «routerLink="/orders?tab=1"»></a>`, message: 'queryParams' },
    `<a «[routerLink]="['/order', id]"»></a><a «routerLink="/orders/1/edit"»></a>`,
    `<a routerLink="/orders/1"></a><a routerLink="/old/1"></a><a [routerLink]="['/admin', id]"></a><a routerLink="edit"></a><a routerLink="/orders/{{ id }}"></a>`,
    `<a routerLink="/moved/5"></a><a routerLink="/kept/5"></a><a «routerLink="/exact/5"»></a>`,
    `<a routerLink="/main/a"></a><a routerLink="/home"></a><a routerLink="/any"></a><a «routerLink="/main/b"»></a><a «routerLink="/side"»></a>`,
  ],
});
describeCheck('unknownRoute', {
  ...links,
  when: 'a route shows a "not found" page',
  cases: [
    app(
      `${KNOWN}, { path: 'errors', component: Page }, { path: 'docs', component: Page }, { path: '**', redirectTo: 'not-found' }`,
      `router.navigateByUrl('/error'); router.navigate(['**']); router.navigate(['/oops']); router.navigateByUrl('/admin/denied');
router.navigateByUrl(«'/ordres'»); router.navigate(«['/admin', 'usres']»);`,
    ),
    `<a routerLink="/no-such-page"></a><a «routerLink="/order/1"»></a>`,
  ],
});
for (const [when, unknown] of Object.entries({
  'routes come from a value': app(`${KNOWN}, ...more`),
  'a list is replaced': app(KNOWN, 'let late: Routes = []; late = more; provideRouter(late);'),
  'a route has a matcher': app(`${KNOWN}, { matcher: () => null, component: Page }`),
  'a parameter takes the path': app(`${KNOWN}, { path: ':page', component: Page }`),
  'the routes are replaced': app(KNOWN, 'router.resetConfig(more);'),
})) {
  describeCheck('unknownRoute', {
    ...links,
    when,
    cases: [unknown, `<a routerLink="/ordres"></a>`],
  });
}
