import { describeCheck } from '../../support/describe-check.mjs';

describeCheck('nonNullAssertion', {
  cases: [
    {
      source: `
[1].at(0)!.toFixed();
~~~~~~~~~~`,
      message: "'[1].at(0)' may be null",
    },
    { source: `class A { b!: string; c = !this.b || this.b != ''; }` },
  ],
});
