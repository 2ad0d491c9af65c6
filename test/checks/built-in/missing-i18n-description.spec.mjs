import { describeCheck } from '../../support/describe-check.mjs';

describeCheck('missingI18nDescription', {
  cases: [
    `
<p i18n>Hi <b>you</b></p>
~~~~~~~~`,
    `
<p i18n="@@id">Hi</p>
~~~~~~~~~~~~~~~`,
    `
<img alt="A" i18n-alt />
     ~~~~~~~`,
    `<p i18n="A greeting@@id">Hi</p><img alt="A" i18n-alt="meaning|The logo" /><p *ngIf="true" i18n="Greets">Hi</p>`,
  ],
});
