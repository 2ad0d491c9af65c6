import { describeCheck } from '../../support/describe-check.mjs';

describeCheck('tsSuppression', {
  cases: [
    {
      source: `
// @ts-nocheck
   ~~~~~~~~~~~
let a: string = null;`,
      message: 'whole file',
    },
    {
      source: `
/* @ts-ignore */
   ~~~~~~~~~~
let a: string = null;`,
    },
    {
      source: `
import { Component as View } from '@angular/core';
@View({ template: '', jit: true }) class A {}
                      ~~~~~~~~~`,
    },
    {
      source: `
// @ts-expect-error It is set later.
let a: string = null;
const text = '// @ts-ignore', options = { jit: true };
// @ts-nocheck counts only at the top.`,
    },
  ],
});
