import { realpathSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { isBaseline, parseBaseline, readBaseline } from '../baseline/baseline-file';
import { parseEntry } from '../baseline/entry';
import { ASSERTION_CHECKS } from '../checks/registry';
import type { ProgressReport } from '../model/progress';
import type { BaselineFormat } from '../progress/baseline-history';
import { readProgress } from '../progress/progress';
import { formatHistoryPage } from '../reporters/history/page';
import { formatHistory } from '../reporters/history/text';
import type { Logger } from '../reporters/terminal';
import { resolvePath } from '../util/files/paths';
import { readText } from '../util/files/text';
import { writeAtomically } from '../util/files/write-atomically';
import { runGit, splitGitOutput } from '../util/git';
import { getErrorMessage, UserError } from '../util/user-error';
import { formatQuotedList, formatTable } from '../util/words';

export const PROGRESS_USAGE = [
  'ng-strict progress [options]',
  '',
  "  Shows how the baseline has changed, from git's history. It compiles nothing.",
  '',
  ...formatTable([
    [
      '--baseline <file>',
      'A baseline to count. The default is all that are in the current folder or below.',
    ],
    [
      '--since <date or ref>',
      'Count the changes from here, as in 2026-01-31, "4 weeks ago" or v2.0.',
    ],
    ['--format <string>', 'text, json or html.'],
    ['--output-file <string>', 'Write the report to this file. The terminal still gets text.'],
  ]),
].join('\n');

const FORMATTERS = new Map<string, (report: ProgressReport) => string>([
  ['text', formatHistory],
  ['json', (report) => JSON.stringify(report, null, 2)],
  ['html', formatHistoryPage],
]);

const BASELINE_FORMAT: BaselineFormat = {
  parseEntry,
  assertionCodes: ASSERTION_CHECKS,
  parseHeader: (text) => {
    try {
      const { enforced, compilers } = parseBaseline(text, '');
      return { enforced, compilers };
    } catch {
      return undefined;
    }
  },
};

/** Runs `ng-strict progress` and returns the exit code. */
export async function runProgressCommand(args: string[], logger: Logger): Promise<number> {
  const { help, baseline, since, format = 'text', 'output-file': output } = parseProgressArgs(args);
  if (help) {
    logger.info(PROGRESS_USAGE);
    return 0;
  }
  const formatReport = FORMATTERS.get(format);
  if (!formatReport) {
    throw new UserError(
      'format',
      `"${format}" is not a format.`,
      `Use one of ${formatQuotedList(FORMATTERS.keys())}.`,
    );
  }
  const currentFolder = resolvePath(realpathSync('.'));
  const baselines = [
    ...new Set(
      (baseline ?? findBaselines(currentFolder)).map((file) =>
        requireBaseline(currentFolder, file),
      ),
    ),
  ];
  if (output && baselines.includes(resolvePath(currentFolder, output))) {
    throw new UserError(
      'output-file',
      `the report would overwrite ${output}.`,
      'Name another file.',
    );
  }
  const report = await readProgress({ currentFolder, baselines, since }, BASELINE_FORMAT);
  if (output) {
    writeAtomically(resolvePath(currentFolder, output), `${formatReport(report)}\n`);
  }
  logger.info(output ? formatHistory(report) : formatReport(report));
  return 0;
}

function requireBaseline(folder: string, name: string): string {
  const file = resolvePath(folder, name);
  if (!readBaseline(folder, file)) {
    throw new UserError(
      name,
      'the baseline does not exist.',
      'Name it by its path from the current folder.',
    );
  }
  return resolvePath(realpathSync(file));
}

/** Finds the files that git tracks or would track, and that are baselines by name and content. */
function findBaselines(folder: string): string[] {
  const { output } = runGit(folder, [
    'ls-files',
    '-z',
    '--cached',
    '--others',
    '--exclude-standard',
    '*baseline*',
  ]);
  const files = (output ? splitGitOutput(output) : []).filter((file) =>
    isBaseline(readText(resolvePath(folder, file)) ?? ''),
  );
  if (files.length === 0) {
    throw new UserError(
      'ng-strict progress',
      output
        ? 'there is no baseline in this folder or below.'
        : 'this folder is not in a git repository.',
      output
        ? 'Run it in the workspace, or name the file with --baseline.'
        : "It reads the baseline's history from git.",
    );
  }
  return files;
}

function parseProgressArgs(args: string[]): {
  help?: boolean;
  baseline?: string[];
  since?: string;
  format?: string;
  'output-file'?: string;
} {
  try {
    const options = {
      help: { type: 'boolean', short: 'h' },
      baseline: { type: 'string', multiple: true },
      since: { type: 'string' },
      format: { type: 'string' },
      'output-file': { type: 'string' },
    } as const;
    return parseArgs({ args, options }).values;
  } catch (error) {
    throw new UserError(
      'ng-strict progress',
      getErrorMessage(error),
      'Run `ng-strict progress --help` for the options.',
    );
  }
}
