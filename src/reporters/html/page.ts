import type { Verdict } from '../../model/verdict';
import type { SourceLineReader } from '../code-frame';
import { formatPageHead, readAsset } from './assets';
import { createReportRows } from './report-data';

const formatChart = (id: string, title: string): string =>
  `<section><h2>${title}</h2><ol class="bars" id="${id}"></ol></section>`;

/**
 * Formats the report as one self-contained HTML page. Text from the user's project is embedded only
 * as JSON data, never as markup.
 */
export function formatHtml(verdict: Verdict, name: string, readLine: SourceLineReader): string {
  const script = readAsset('script.js');
  const data = {
    name,
    success: verdict.success,
    problems: [...verdict.incomplete, ...verdict.failures],
    rows: createReportRows(verdict, readLine),
  };
  return `${formatPageHead('Strictness report', script)}
<header><h1>Strictness report</h1><p id="verdict"></p><ul id="problems"></ul></header>
<main>
<noscript>This report needs JavaScript.</noscript>
<dl id="totals"></dl>
<div class="charts">
${formatChart('nearest', 'Flags nearest to zero')}
${formatChart('flag', 'By flag')}
${formatChart('code', 'By code')}
${formatChart('folder', 'By folder')}
</div>
${formatChart('cause', 'Declarations behind the most findings')}
<section>
<h2>Findings</h2>
<div class="filters" role="search">
<label>Search <input id="search" type="search" placeholder="File, code or message"></label>
<label>Show <select id="state"><option value="">All</option><option value="bugs">Likely bugs</option><option value="new">New</option><option value="baselined">In the baseline</option><option value="fixable">With a fix</option></select></label>
<button id="clear" type="button">Clear filters</button>
<output id="count" aria-live="polite"></output>
</div>
<ol id="list"></ol>
<button id="more" type="button">Show more</button>
</section>
</main>
<script type="application/json" id="data">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>
<script>${script}</script>
</html>`;
}
