import { CHECKS } from '../checks/registry';
import { FLAGS } from '../config/catalogue';
import { findFlagByCode } from '../config/presets';
import { isCompilerCode } from '../model/code-families';
import { readCheckPage, readErrorSection } from '../reporters/docs-pages';
import { ERROR_KINDS } from '../reporters/error-kinds';
import { type Logger, toPrintable } from '../reporters/terminal';
import { UserError } from '../util/user-error';
import { formatDidYouMean, formatTable } from '../util/words';

export const EXPLAIN_USAGE = [
  'ng-strict explain <code>',
  '',
  '  Explains a compiler error such as TS2322, a check such as uncalledSignal, or a flag.',
  '  Without a code, it lists the errors and the checks that it knows.',
].join('\n');

/** Runs `ng-strict explain` and returns the exit code. */
export function runExplainCommand([code, ...others]: string[], logger: Logger): number {
  if (others.length > 0) {
    throw new UserError('ng-strict explain', 'it takes one code.', `Usage: ${EXPLAIN_USAGE}`);
  }
  logger.info(
    code === undefined ? listCodes() : code.startsWith('-') ? EXPLAIN_USAGE : explain(code),
  );
  return 0;
}

function listCodes(): string {
  return [
    'Errors of TypeScript and Angular:',
    ...formatTable(ERROR_KINDS.map(({ codes, title }) => [title, codes.join(' ')])),
    '',
    'Checks:',
    ...CHECKS.map(({ name }) => `  ${name}`),
  ].join('\n');
}

function explain(typed: string): string {
  const names = [...CHECKS, ...FLAGS].map(({ name }) => name);
  const code =
    names.find((name) => name.toLowerCase() === typed.toLowerCase()) ??
    typed.toUpperCase().replace(/^(?=\d)/, 'TS');
  const page = readErrorSection(code) ?? readCheckPage(code);
  if (page) {
    return toPlainText(page);
  }
  const flag = findFlagByCode(code) ?? FLAGS.find(({ name }) => name === code);
  if (flag) {
    const codes = flag.codes.length > 0 ? ` It raises ${flag.codes.join(', ')}.` : '';
    return `${flag.name} is a flag in ${flag.section}.${codes}\n${flag.reason}`;
  }
  throw new UserError(
    'ng-strict explain',
    toPrintable(
      `there is no explanation of "${typed}".${isCompilerCode(code) ? '' : formatDidYouMean(typed, names)}`,
    ),
    code.startsWith('NG')
      ? 'Angular explains its own codes at https://angular.dev/errors.'
      : 'Run `ng-strict explain` for the codes that have one.',
  );
}

/** Turns Markdown into text for a terminal: headings lose their marks, and code is indented. */
function toPlainText(markdown: string): string {
  return markdown
    .replace(/^<!-- prettier.*\n/gm, '')
    .replace(/^#+ /gm, '')
    .replace(/^```\w*\n([^]*?)\n```$/gm, (_block, code: string) => code.replace(/^(?=.)/gm, '    '))
    .trim();
}
