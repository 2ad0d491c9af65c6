import { getFlagLabel } from '../../config/blame';
import type { Finding } from '../../model/finding';
import type { Verdict } from '../../model/verdict';
import { createFolderGrouper } from '../../util/files/folder-groups';
import { groupByCause } from '../causes';
import type { SourceLineReader } from '../code-frame';
import { formatHelp } from '../help';
import { toPrintable } from '../terminal';

const MAX_MESSAGE = 400;
const MAX_WIDTH = 200;
/** How many characters to keep before the flagged span when a long line is cut. */
const CONTEXT_BEFORE_SPAN = 60;

/** The data that script.js receives for one finding. */
export interface HtmlReportRow {
  readonly code: string;
  readonly flag: string;
  readonly folder: string;
  /** The declaration that causes the finding: its name, its problem and its location. */
  readonly cause: string;
  readonly place: string;
  readonly message: string;
  readonly help: string;
  readonly severity: string;
  readonly isNew: boolean;
  /** What happens at run time if the finding is a likely bug, or else `''`. */
  readonly bug: string;
  readonly fix: 'safe' | 'unsafe' | '';
  /** The previous line, then the flagged line's text before, inside and after the span. */
  readonly frame: readonly string[];
}

/** Creates a row for each finding, with new findings first. */
export function createReportRows(
  { findings }: Verdict,
  readLine: SourceLineReader,
): HtmlReportRow[] {
  const getFolder = createFolderGrouper(findings.map(({ file }) => file));
  const causes = new Map(
    groupByCause(findings).flatMap(({ name, problem, file, line, findings: causedFindings }) =>
      causedFindings.map((finding) => [finding, `${name} ${problem} (${file}:${line})`]),
    ),
  );
  return findings
    .slice()
    .sort((a, b) => Number(a.baselined) - Number(b.baselined))
    .map((finding) => ({
      code: finding.code,
      flag: getFlagLabel(finding),
      folder: getFolder(finding.file),
      cause: toPrintable(causes.get(finding) ?? ''),
      place: toPrintable(`${finding.file}:${finding.line}:${finding.column}`),
      message: toPrintable(finding.message.slice(0, MAX_MESSAGE)),
      help: toPrintable(formatHelp(finding) ?? ''),
      severity: finding.severity,
      isNew: !finding.baselined,
      bug: toPrintable(finding.bug?.slice(0, MAX_MESSAGE) ?? ''),
      fix: finding.fix ? (finding.fix.isSafe ? 'safe' : 'unsafe') : '',
      frame: getFrameParts(finding, readLine).map(toPrintable),
    }));
}

function getFrameParts(
  { file, line, column, endLine, endColumn }: Finding,
  readLine: SourceLineReader,
): string[] {
  const text = readLine(file, line) ?? '';
  const from = text.length > MAX_WIDTH ? Math.max(0, column - 1 - CONTEXT_BEFORE_SPAN) : 0;
  const to = from + MAX_WIDTH;
  const end = Math.min(endLine === line ? endColumn - 1 : text.length, to);
  return [
    (readLine(file, line - 1) ?? '').slice(from, to),
    text.slice(from, column - 1),
    text.slice(column - 1, end),
    text.slice(end, to),
  ];
}
