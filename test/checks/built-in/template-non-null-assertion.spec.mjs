import { describeCheck } from '../../support/describe-check.mjs';

describeCheck('templateNonNullAssertion', {
  members: `a?: string;`,
  cases: [
    `
{{ a!.length }}
   ~~`,
    `{{ !a }} {{ a != null }}`,
  ],
});
