import type { ProgressReport } from '../../model/progress';
import { formatTable } from '../../util/words';
import { toOneLine } from '../terminal';
import { createHistoryTable, createTables, formatHeadline, type Table } from './tables';

const MAX_ROWS = 8;

/** Formats the report of `ng-strict progress` for a terminal. */
export function formatHistory(report: ProgressReport): string {
  const tables = [createHistoryTable(report, MAX_ROWS), ...createTables(report, MAX_ROWS)];
  return [
    formatHeadline(report),
    ...tables.flatMap((table) => ['', ...formatColumns(table)]),
    ...report.notes.flatMap((note) => ['', note]),
  ]
    .map(toOneLine)
    .join('\n');
}

/** Aligns the numbers to the right, under their headings. */
function formatColumns(table: Table): string[] {
  const [headings = []] = table;
  return formatTable(
    table.map(([name = '', ...numbers], row) => [
      row > 0 ? `  ${name}` : name,
      ...numbers.map((text, column) => text.padStart((headings[column + 1]?.length ?? 0) + 1)),
    ]),
    '',
  );
}
