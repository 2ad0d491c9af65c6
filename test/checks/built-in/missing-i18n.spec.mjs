import { describeCheck } from '../../support/describe-check.mjs';

describeCheck('missingI18n', {
  members: `a = 1;`,
  cases: [
    `
<p> Hello {{ a }} </p>
    ~~~~~~~~~~~~~`,
    `
<img alt="A cat" src="cat.png" />
     ~~~~~~~~~~~`,
    `<p>{{ a }}</p><p>12 - 3</p><p>&nbsp;</p>`,
    { since: 17, template: `<p i18n>Hello <b>you</b> @if (a) {there}</p>` },
    `<img alt="A cat" i18n-alt /><img alt="" />`,
    `<code>let</code><p translate="no" title="Acme">Acme</p><i class="material-icons">home</i>`,
  ],
});
