import { describeCheck } from '../../support/describe-check.mjs';

describeCheck('tsExpectError', {
  cases: [
    { source: `/* «@ts-expect-error» TS2322 */ let a = 1;\nlet b: string = 1;` },
    { source: `// @ts-ignore\nlet a: string = 1;\nlet b = '// @ts-expect-error';` },
  ],
});
