import type { Finding } from '../model/finding';
import type { Verdict } from '../model/verdict';
import { formatCount } from '../util/words';
import { formatHelp } from './help';
import type { RepositoryPathMapper } from './repository';
import { formatCounts } from './summary';
import { toOneLine } from './terminal';

/** GitHub refuses a comment of more than 65,536 characters. The budgets of the sections stay below. */
const NEW_FINDINGS_BYTES = 36_000;
const OTHER_SECTION_BYTES = 4_500;
const MAX_TEXT = 600;

/**
 * Formats a summary for a pull request or a CI job. All text from the user's project is in code
 * spans, where GitHub finds no markup, links or mentions.
 */
export function formatMarkdown(verdict: Verdict, toRepositoryPath: RepositoryPathMapper): string {
  const formatFinding = (finding: Finding): string => {
    const { file, line, column, severity, code, message } = finding;
    const help = formatHelp(finding);
    return [
      `${toCode(`${toRepositoryPath(file)}:${line}:${column}`)} ${severity} ${toCode(code)}`,
      toCode(message.split('\n')[0] ?? ''),
      ...(help ? [`Help: ${toCode(help)}`] : []),
    ].join('\\\n  ');
  };
  const formatEntry = ({ file, code, scope }: Verdict['stale'][number]): string =>
    `${toCode(toRepositoryPath(file))} ${toCode(code)}${scope && ` in ${toCode(scope)}`}`;
  const added = verdict.findings
    .filter(({ baselined }) => !baselined)
    .sort((a, b) => Number(a.severity !== 'error') - Number(b.severity !== 'error'));
  const fixed = verdict.stale.filter(({ isSilenced }) => !isSilenced);
  const silenced = [
    ...verdict.stale.filter(({ isSilenced }) => isSilenced).map(formatEntry),
    ...verdict.hidden.map(
      ({ file, code, cause }) =>
        `${toCode(toRepositoryPath(file))} ${toCode(code)} is hidden by ${toCode(cause)}`,
    ),
  ];
  return [
    `## Strict check ${verdict.success ? 'passed' : 'failed'}`,
    `${formatCounts(verdict)}. ${formatCount(fixed.length, 'old finding is', 'old findings are')} fixed, and ${silenced.length.toLocaleString('en-US')} silenced.`,
    ...formatSection('Why it stopped early', verdict.incomplete.map(toCode)),
    ...formatSection('Why it failed', verdict.failures.map(toCode)),
    ...formatSection('New', added.map(formatFinding), NEW_FINDINGS_BYTES),
    ...formatSection('Silenced, not fixed', silenced),
    ...formatSection('Fixed', fixed.map(formatEntry)),
    ...formatSection('Notes', verdict.notes.filter((note) => note.trim()).map(toCode)),
  ].join('\n\n');
}

/** Formats a heading and as many items as fit in some bytes. An empty section is left out. */
function formatSection(
  title: string,
  items: readonly string[],
  budget = OTHER_SECTION_BYTES,
): string[] {
  let bytes = 0;
  const lines = items.map((item) => `- ${item}`);
  const shown = lines.filter((line) => (bytes += Buffer.byteLength(line) + 1) <= budget);
  const more = items.length - shown.length;
  return items.length === 0
    ? []
    : [
        `### ${title}`,
        [...shown, ...(more > 0 ? [`- … and ${formatCount(more, 'more', 'more')}`] : [])].join(
          '\n',
        ),
      ];
}

/** Puts a text in a code span, with more backticks around it than it has in a row. */
function toCode(text: string): string {
  const line = toOneLine(text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}…` : text);
  const longestRun = Math.max(0, ...(line.match(/`+/g) ?? []).map(({ length }) => length));
  const [fence, space] = ['`'.repeat(longestRun + 1), longestRun > 0 || !line ? ' ' : ''];
  return fence + space + line + space + fence;
}
