import { view } from '../../support/case-imports.mjs';
import { describeCheck } from '../../support/describe-check.mjs';

const page = (template) =>
  view(template, {
    members: `url = 'about:blank'; safe = inject(DomSanitizer).bypassSecurityTrustResourceUrl(this.url); loose: any = this.safe;`,
  });

describeCheck('unsafeResourceUrl', {
  fails: /NG0904/,
  cases: [
    { ...page('<iframe [«src»]="url"></iframe>'), message: 'NG0904', bugs: [true] },
    page('<iframe «src»="{{ url }}?a"></iframe>'),
    page('<object [«attr.data»]="url"></object>'),
    page(`<embed [«src»]="url + '#a'">`),
    page(
      '<iframe [src]="safe"></iframe><iframe [src]="loose"></iframe><iframe src="about:blank"></iframe>',
    ),
    page('<img [src]="url"><a [href]="url"></a>'),
  ],
});
