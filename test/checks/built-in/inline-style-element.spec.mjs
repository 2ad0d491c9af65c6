import { describeCheck } from '../../support/describe-check.mjs';

describeCheck('inlineStyleElement', {
  cases: [
    `
<p></p>
<style media="print">p { color: red }</style>
~~~~~~~~~~~~~~~~~~~~~`,
    `
<style>p { top: 0 }</style>
~~~~~~~`,
    `<!-- <style></style> -->`,
    `<p title="<style>">&lt;style></p>`,
    `<svg><style>a { fill: red }</style></svg>`,
    {
      source: `
import { Component, ContentChild, Directive, EventEmitter, Input, Output, Pipe, TemplateRef, ViewChild, ViewContainerRef, inject, viewChild } from '@angular/core';
@Component({ template: '«<style>»</style>' })
class A { text = '<style>'; }`,
    },
  ],
});
