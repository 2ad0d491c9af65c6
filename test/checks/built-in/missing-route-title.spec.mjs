import { describeCheck } from '../../support/describe-check.mjs';

describeCheck('missingRouteTitle', {
  cases: [
    {
      source: `
import { Routes } from '@angular/router';
class Page {}
const routes: Routes = [{ path: 'a', component: Page }];
                          ~~~~~~~~~`,
    },
    {
      source: `
import { Routes } from '@angular/router';
class Page {}
const routes: Routes = [{ path: 'a', title: 'A', children: [{ path: '', component: Page }] }, { path: '', redirectTo: 'a' }];`,
    },
    {
      source: `
import { Routes } from '@angular/router';
class Page {}
const dialog = { path: 'a', component: Page };`,
    },
  ],
});
