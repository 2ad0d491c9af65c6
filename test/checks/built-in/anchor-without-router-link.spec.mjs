import { describeCheck } from '../../support/describe-check.mjs';

describeCheck('anchorWithoutRouterLink', {
  source: `import { provideRouter, RouterLink } from '@angular/router';
const page = { path: '', redirectTo: '/' };
provideRouter([
  { path: 'users', children: [page, { path: ':id', redirectTo: '/' }] },
  { path: 'a', redirectTo: '/' },
  { path: 'api', children: [{ path: 'docs', redirectTo: '/' }] },
  { path: ':language', redirectTo: '/' },
  { path: '**', redirectTo: '/' },
]);`,
  members: `id = 1;`,
  imports: ['RouterLink'],
  cases: [
    {
      template: `
<a href="/users"></a>
   ~~~~~~~~~~~~~`,
      fixed: `
<a routerLink="/users"></a>`,
    },
    {
      template: `
<a href="users?tab=1"></a>
   ~~~~~~~~~~~~~~~~~~`,
      message: `routerLink="/users" [queryParams]="{ tab: '1' }"`,
    },
    {
      template: `
<a href="/api/docs#top"></a>
   ~~~~~~~~~~~~~~~~~~~~`,
      fixed: `
<a routerLink="/api/docs" fragment="top"></a>`,
    },
    `<a href="/logout"></a><a href="/api"></a><a href="/users/1/export"></a><p ngNonBindable><a href="/a"></a></p>`,
    `
<a href="/users/{{ id }}"></a>
   ~~~~~~~~~~~~~~~~~~~~~~`,
    `<a href="https://example.com/a"></a><a href="//example.com"></a><a href="mailto:a"></a><a href="#top"></a><a href=""></a>`,
    `<a href="/a" download></a><a href="/a" target="_blank"></a><a href="/a" rel="external"></a>`,
    `<a href="/terms.pdf"></a><a href="/assets/a"></a><a href="accounts/logout/"></a>`,
    `<a href="/a" (click)="id = 2"></a><a href="/a" routerLink="/a"></a><a [href]="id"></a><a href="{{ id }}/a"></a>`,
  ],
});
