import { app, root } from '../../support/case-imports.mjs';
import { describeCheck } from '../../support/describe-check.mjs';

const routes = (list, rest) =>
  app(
    `@Component({ selector: 'app-page', template: 'page' }) export class Page {}
const more = { component: Page };
const routes: Routes = [${list}];
${root('<router-outlet />', '', 'imports: [RouterOutlet]')}`,
    { config: '{ providers: [provideRouter(routes)] }', ...rest },
  );
const HOME = `{ path: '', pathMatch: 'full', children: [] }, `;

describeCheck('invalidRoute', {
  fails: /NG04014/,
  cases: [
    routes(`{ «path: 'a'», canActivate: [() => true] }`, { message: 'children: []', bugs: [true] }),
    routes(`{ «path: 'a'», redirectTo: 'b', canActivate: [() => true] }`),
    routes(`{ «path: ''», redirectTo: 'b' }`),
    routes(`{ «path: '/a'», component: Page }`),
    routes(`{ path: 'a', children: [{ «component: Page» }] }`),
    routes(`{ «path: 'a'», children: [], loadChildren: () => [] }`),
    routes(`{ path: '', ...more }, { matcher: () => null, component: Page }`),
    routes(
      `{ path: '**', children: [], component: Page }, { path: 'a', outlet: 'side', component: Page }`,
    ),
    routes(`{ path: '**', component: Page }, { «path: 'a'», children: [] }`, {
      urls: ['/a'],
      shows: 'page',
    }),
    routes(
      `${HOME}{ path: '**', canMatch: [() => false], component: Page }, { path: 'a', children: [] }`,
      { urls: ['/a'], shows: '' },
    ),
    routes(`{ path: '**', redirectTo: 'a' }, { path: 'a', component: Page }`, { shows: 'page' }),
  ],
});

// A redirect is compared with all the routes of the program, so these have a program of their own.
describeCheck('invalidRoute', {
  when: 'a route redirects',
  fails: /NG04002/,
  cases: [
    routes(`${HOME}{ «path: 'old'», redirectTo: '/nowhere' }`, {
      urls: ['/old'],
      message: 'NG04002',
    }),
    routes(
      `${HOME}{ path: 'shop', children: [{ «path: ''», pathMatch: 'full', redirectTo: 'lsit' }, { path: 'list', component: Page }] }`,
      { urls: ['/shop/lsit'] },
    ),
    routes(
      `${HOME}{ path: 'help', children: [{ path: '', pathMatch: 'full', redirectTo: 'faq' }, { path: '', children: [{ path: 'faq', component: Page }] }] }`,
      { urls: ['/help'], shows: 'page' },
    ),
    routes(
      `${HOME}{ path: 'u/:id', redirectTo: '/users/:id' }, { path: 'users/:id', component: Page }`,
      { urls: ['/u/1'], shows: 'page' },
    ),
  ],
});
