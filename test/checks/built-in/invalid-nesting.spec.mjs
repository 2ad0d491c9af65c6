import { app, root, serverApp } from '../../support/case-imports.mjs';
import { describeCheck } from '../../support/describe-check.mjs';

const page = (template, metadata) => serverApp(root(template, '', metadata));
const TABLE = `@Component({ selector: 'app-list', template: '<table><tr><td>a</td></tr></table>' }) export class List {}\n`;

describeCheck('invalidNesting', {
  fails: /NG050\d/,
  runWith: { server: true },
  cases: [
    { ...page('<table>«<tr>»<td>a</td></tr></table>'), message: '<tbody>', bugs: [true] },
    page('<p><span>«<div>»a</div></span></p>'),
    page('<p>@if (true) { «<div>»a</div> }</p>'),
    page('<a href="/a"><span>«<a href="/b">»b</a></span></a>'),
    page('<table><tbody>«<div>»a</div></tbody></table>'),
    page('<form><div>«<form>»a</form></div></form>'),
    page(
      '<table><tbody>@for (a of [1]; track a) { <tr><td><div>a</div></td></tr> }</tbody></table>',
    ),
    page(
      '<p><ng-template><div>a</div></ng-template><svg><foreignObject></foreignObject><linearGradient></linearGradient></svg></p>',
    ),
    serverApp(TABLE + root('<app-list ngSkipHydration />', '', 'imports: [List]')),
    serverApp(
      TABLE.replace('template', `host: { ngSkipHydration: 'true' }, template`) +
        root('<app-list />', '', 'imports: [List]'),
    ),
  ],
});

describeCheck('invalidNesting', {
  when: 'the app has no hydration',
  cases: [app(root('<table><tr><td>a</td></tr></table>'))],
});
