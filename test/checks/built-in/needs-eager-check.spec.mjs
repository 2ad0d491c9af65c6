import { app, root } from '../../support/case-imports.mjs';
import { describeCheck } from '../../support/describe-check.mjs';
import { EAGER, ON_PUSH, WITH_ZONE } from '../../support/late-cases.mjs';

/** The child has the given strategy, and its parent calls `change` on a click. */
const nested = (template, members, change, strategy) =>
  app(
    `@Component({ selector: 'app-child', ${strategy}, template: '${template}' }) export class Child { ${members} }
${root(
  '<app-child [user]="user" [list]="list" /><button (click)="change()"></button>',
  `user = { name: 'old' }; list = ['old']; change() { ${change} }`,
  `imports: [Child], ${ON_PUSH}`,
)}`,
    { since: 16, config: WITH_ZONE, ignoresFix: true },
  );
const inputs = (user = 'user', list = 'list') =>
  `@Input() ${user} = { name: '' }; @Input() ${list} = [''];`;
const CASES = [
  ['{{ user.name }}', inputs('«user»'), `this.user.name = 'new';`],
  ['{{ list[0] }}', inputs('user', '«list»'), `this.list.unshift('new');`],
  ['{{ user.name }}', inputs(), `this.user = { name: 'new' };`],
  ['{{ list[0] }}', inputs(), `this.list = ['new', ...this.list];`],
  [
    '{{ text }}',
    `${inputs()} text = 'old'; ngOnInit() { setTimeout(() => («this.text» = 'new')); }`,
    '',
  ],
];

describeCheck('needsEagerCheck', {
  cases: [
    ...CASES.map((parts) => nested(...parts, EAGER)),
    app(
      `@Component({ selector: 'app-child', ${EAGER}, template: '' }) export class Child {}
${root('<app-child />', '', `imports: [Child], ${EAGER}`).replace('App', '«App»')}`,
      { message: 'App shows Child' },
    ),
  ],
});

// The same components, once they are OnPush: those that were reported are stale, and no others.
describeCheck('needsEagerCheck', {
  when: 'the component is OnPush already',
  fails: /^$/,
  runWith: { zone: true },
  cases: CASES.map(([template, members, change]) => ({
    ...nested(template, members.replace(/[«»]/g, ''), change, ON_PUSH),
    shows: members.includes('«') ? 'old' : 'new',
  })),
});
