import { describeCheck } from '../../support/describe-check.mjs';

describeCheck('objectInterpolation', {
  source: `import { BehaviorSubject, Observable, of } from 'rxjs';
class Named { toString() { return 'a'; } }`,
  members: `user?: { name: string }; users = [{ id: 1 }]; a$ = of(1); later = Promise.resolve(1); day = new Date(); named = new Named(); error = new Error(); either: string | { a: 1 } = ''; words = ['a']; loose: any; empty = {}; url = new URL(''); pattern = /a/; id!: string & { brand: 1 }; both!: { a: 1 } & { b: 1 };`,
  cases: [
    {
      template: `
{{ user }}
   ~~~~`,
      message: '[object Object]',
    },
    `
<p title="a {{ users }}"></p>
               ~~~~~`,
    {
      template: `
{{ a$ }} {{ later }}
   ~~
            ~~~~~`,
      message: "'a$ | async'",
    },
    `{{ user?.name }} {{ user | json }} {{ a$ | async }} {{ day }} {{ named }} {{ error }} {{ either }} {{ words }} {{ loose }} {{ empty }} {{ url }}`,
    `<p [title]="user">{{ pattern }} {{ id }}</p>`,
    `
{{ both }}
   ~~~~`,
  ],
});
