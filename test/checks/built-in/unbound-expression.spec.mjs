import { view } from '../../support/case-imports.mjs';
import { describeCheck } from '../../support/describe-check.mjs';

const page = (template, rest) =>
  view(template, {
    imports: ['Badge'],
    members: 'canEdit = true; user = { name: "Ann" }; isBusy() { return false; }',
    source: `@Component({ selector: 'app-badge', template: '{{ label }}' }) export class Badge { @Input() label = ''; }`,
    ...rest,
  });
const button = (attribute, shows, fixed) => {
  const write = (text) => `<input #a ${text}>{{ a.disabled }}`;
  return page(write(attribute), { shows, fixed: fixed && write(fixed) });
};

describeCheck('unboundExpression', {
  fails: /^$/,
  cases: [
    { ...button('«disabled="!canEdit"»', 'true', '[disabled]="!canEdit"'), bugs: [true] },
    button('«disabled="isBusy()"»', 'true', '[disabled]="isBusy()"'),
    button('«disabled="canEdit"»', 'true', '[disabled]="canEdit"'),
    button('disabled="disabled"', 'true'),
    button('disabled="true" title="!important" data-test="!canEdit" name="user.name"', 'true'),
    page(`<app-badge «label="canEdit && user.name"»></app-badge>`, {
      shows: 'canEdit && user.name',
      fixed: '<app-badge [label]="canEdit && user.name"></app-badge>',
    }),
    page('<app-badge label="user.name" /><app-badge label="user (optional)" />'),
  ],
});
