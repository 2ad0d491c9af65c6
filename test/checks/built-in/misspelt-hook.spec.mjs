import { app, root } from '../../support/case-imports.mjs';
import { describeCheck } from '../../support/describe-check.mjs';

const page = (method, shows, more = '') =>
  app(root('{{ state }}', `state = 'new'; ${method}() { this.state = 'ready'; } ${more}`), {
    shows,
  });

describeCheck('misspeltHook', {
  fails: /^$/,
  cases: [
    { ...page('«ngOninit»', 'new'), message: "Did you mean 'ngOnInit'?", bugs: [true] },
    page('«ngOnInt»', 'new'),
    page('«ngOnDestory»', 'new'),
    page('«ngAfterContentInnit»', 'new'),
    page('ngOnInit', 'ready'),
    page('ngOnEdit', 'new'),
    page('ngOnChange', 'ready', 'ngOnInit() { this.ngOnChange(); }'),
  ],
});
