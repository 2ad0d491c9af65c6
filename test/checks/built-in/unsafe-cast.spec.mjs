import { describeCheck } from '../../support/describe-check.mjs';

describeCheck('unsafeCast', {
  cases: [
    {
      source: `
1 as unknown as string;
~~~~~~~~~~~~~~~~~~~~~~`,
      message: "passes '1' off as 'string'",
    },
    {
      source: `
<string>(<any>1);
~~~~~~~~~~~~~~~~`,
    },
    {
      source: `
type Anything = any;
(1 as Anything)! as string;
~~~~~~~~~~~~~~~~~~~~~~~~~~`,
    },
    {
      source: `1 as unknown; 1 as const as number; 1 as any as unknown; (JSON.parse('1') as string).length;`,
    },
  ],
});
