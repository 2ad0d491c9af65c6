import { describeCheck } from '../../support/describe-check.mjs';

describeCheck('templateAnyCast', {
  members: `a = 1;`,
  cases: [
    `
{{ $any(a).b }}
   ~~~~~~~`,
    `{{ a.toFixed(1) }} $any(a)`,
  ],
});
