import { describeCheck } from '../../support/describe-check.mjs';

const app = (calls, lastRoute = '') => ({
  source: `import { Component, inject } from '@angular/core';
import { provideRouter, Router } from '@angular/router';
@Component({ template: '' })
export class Page {}
provideRouter([
  { path: 'orders', component: Page }, { path: 'orders/:id', children: [{ path: 'details', component: Page }] },
  { path: 'files/:folder/:name/edit', component: Page }, { path: 'tabs/one/list', component: Page }, ${lastRoute}
]);
const router = inject(Router);
declare const id: number, name: string, loose: any, rest: string[];
${calls}`,
});
const links = {
  source: `import { RouterLink } from '@angular/router';`,
  imports: ['RouterLink'],
  members: `id = 1; name = ''; loose: any;`,
};

// All cases of one call are one app.
describeCheck('unknownRouteSegment', {
  ...links,
  cases: [
    app(`router.navigate(«['/orders', id, 'detials']»); router.navigate(«['files', name, 'edit']»);
router.navigateByUrl(«\`/orders/\${name}/detials?tab=\${id}\`»); router.navigateByUrl(«\`/ordres/\${id}\`»);
router.navigate(['/orders', id, 'details']); router.navigate(['/tabs', name, 'list']); router.navigate([name, 'x']);
router.navigate(['/files', ...rest, 'edit']); router.navigate(['/tabs', { a: 1 }, 'one']); router.navigate(['/tabs', loose, 'one']);
router.navigateByUrl(\`/files/\${name}/edit\`); router.navigateByUrl(\`/orders/\${id}/details/\${name}\`);
router.navigateByUrl(\`\${name}/x\`); router.navigateByUrl(\`/orders\${name}\`); router.navigateByUrl(\`/orders/\${id}/details#\${name}\`);
router.navigate(['orders', id, 'x'], { relativeTo: router.routerState.root });`),
    {
      template: `<a «[routerLink]="['/orders', id, 'detials']"»></a>`,
      message: "No route matches '/orders/…/detials'",
      bugs: [true],
    },
    `<a «routerLink="/orders/{{ id }}/detials"»></a><a routerLink="/orders/{{ id }}/details"></a>`,
    `<a [routerLink]="['/orders', id, 'details']"></a><a [routerLink]="['orders', id, 'x']"></a><a routerLink="/files/{{ name }}/edit"></a>`,
    // `unknownRoute` reports a path without a value.
    `<a routerLink="/ordres"></a>`,
  ],
});
describeCheck('unknownRouteSegment', {
  when: 'a route shows a "not found" page',
  cases: [
    app(
      `router.navigate(«['/orders', id, 'detials']»); router.navigate(['/orders', id, 'gone']);`,
      `{ path: '**', redirectTo: '404' }`,
    ),
  ],
});
