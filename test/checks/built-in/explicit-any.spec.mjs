import { describeCheck } from '../../support/describe-check.mjs';

describeCheck('explicitAny', {
  cases: [
    {
      source: `
let a: any, b = [] as Array<any>;
       ~~~
                            ~~~`,
    },
    { source: `const any = 'any'; let b: unknown; // any` },
  ],
});
