import { describeCheck } from '../../support/describe-check.mjs';

const KNOWN = `{ path: 'orders', children: [{ path: '', component: Page }, { path: ':id', component: Page }] },
{ path: 'old', redirectTo: 'orders' }, { path: 'admin', children: [{ path: 'users', component: Page }] }`;
const app = (routes, rest = '') => ({
  source: `import { Component, inject } from '@angular/core';
import { provideRouter, Router, Routes } from '@angular/router';
@Component({ template: '' })
export class Page {}
declare const more: Routes; const router = inject(Router);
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
