import type { Debt, ProgressReport } from '../../model/progress';
import { formatPageHead } from '../html/assets';
import { toPrintable } from '../terminal';
import { createHistoryTable, createTables, formatChange, formatNumber, type Table } from './tables';

const MAX_ROWS = 25;
const MAX_HISTORY_ROWS = 12;
/** The most points that get a tooltip of their own. */
const MAX_TOOLTIPS = 200;
const [WIDTH, HEIGHT] = [1000, 100];

type Point = ProgressReport['history'][number];

const escapeHtml = (text: string): string =>
  toPrintable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

/** Formats the report of `ng-strict progress` as one page that needs no script and no network. */
export function formatHistoryPage(report: ProgressReport): string {
  const { total, change, since, baselines, notes, history } = report;
  const formatTotal = (kind: keyof Debt, title: string): string =>
    `<div><dt>${title}</dt><dd>${formatNumber(total[kind])}</dd><dd class="note">${formatChange(change[kind])} since ${escapeHtml(since)}</dd></div>`;
  return `${formatPageHead('Progress towards strict')}
<header><h1>Progress towards strict</h1>${[baselines.join(', '), ...notes].map((text) => `<p class="place">${escapeHtml(text)}</p>`).join('')}</header>
<main>
<dl id="totals">${formatTotal('errors', 'Errors')}${formatTotal('assertions', 'Assertions')}</dl>
${formatChart(history)}
<div class="charts">
${[...createTables(report, MAX_ROWS), createHistoryTable(report, MAX_HISTORY_ROWS)].map(formatHtmlTable).join('\n')}
</div>
</main>
</html>`;
}

function formatHtmlTable([headings = [], ...rows]: Table): string {
  const formatRow = (cells: readonly string[], tag: string): string =>
    `<tr>${cells.map((cell) => `<${tag}>${escapeHtml(cell)}</${tag}>`).join('')}</tr>`;
  return `<section><table>${formatRow(headings, 'th')}${rows.map((row) => formatRow(row, 'td')).join('')}</table></section>`;
}

/** Draws both totals as steps over time. The labels are HTML, so they keep their size on a phone. */
function formatChart(history: readonly Point[]): string {
  const times = history.map(({ date }) => Date.parse(date));
  const [start = 0, end = 0] = [times[0], times.at(-1)];
  // Commits of one day, or with dates out of order, are spaced evenly instead.
  const isByTime = end > start && times.every((time, index) => time >= (times[index - 1] ?? time));
  const getX = (index: number): number =>
    index >= history.length
      ? WIDTH
      : Math.round(
          0.97 *
            WIDTH *
            (isByTime ? ((times[index] ?? 0) - start) / (end - start) : index / history.length),
        );
  const largest = history.reduce(
    (max, { errors, assertions }) => Math.max(max, errors, assertions),
    1,
  );
  const unit = 2 * 10 ** Math.max(0, Math.floor(Math.log10(largest)) - 1);
  const top = Math.ceil(largest / unit) * unit;
  const formatLine = (kind: keyof Debt): string => {
    const steps = history.map(
      (point, index) =>
        `${index === 0 ? 'M0,' : 'V'}${(HEIGHT * (1 - point[kind] / top)).toFixed(1)}H${getX(index + 1)}`,
    );
    return `<path class="${kind}" d="${steps.join('')}"/>`;
  };
  const stride = Math.ceil(history.length / MAX_TOOLTIPS);
  const tooltips = history.flatMap(({ date, errors, assertions }, index) =>
    index % stride === 0
      ? `<rect x="${getX(index)}" width="${getX(index + stride) - getX(index)}" height="${HEIGHT}"><title>${date}: ${formatNumber(errors)} errors, ${formatNumber(assertions)} assertions</title></rect>`
      : [],
  );
  const formatLabels = (axis: string, labels: readonly string[]): string =>
    `<div class="${axis} note">${labels.map((label) => `<span>${label}</span>`).join('')}</div>`;
  return `<section><h2>Over time <span class="key errors">Errors</span> <span class="key assertions">Assertions</span></h2>
<div class="trend">${formatLabels('counts', [top, top / 2, 0].map(formatNumber))}
<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" preserveAspectRatio="none" role="img" aria-label="Errors and assertions over time. The last table has the numbers.">
<path d="M0,0H${WIDTH}M0,${HEIGHT / 2}H${WIDTH}M0,${HEIGHT}H${WIDTH}"/>${formatLine('assertions')}${formatLine('errors')}${tooltips.join('')}</svg>
${formatLabels('dates', [history[0]?.date ?? '', history.at(-1)?.date ?? ''])}</div></section>`;
}
