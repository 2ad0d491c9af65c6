import { parseArgs } from 'node:util';
import { mergeShards } from '../gate/shards';
import { report } from '../reporters/report';
import type { Logger } from '../reporters/terminal';
import { expandGlob, resolvePath } from '../util/files/paths';
import { getErrorMessage, UserError } from '../util/user-error';

export const MERGE_USAGE = [
  'ng-strict merge <report.json>… [--format <string>] [--output-file <string>]',
  '',
  "  Judges the JSON reports of all shards together. Run it in the workspace's root.",
].join('\n');

/** Runs `ng-strict merge` and returns the exit code. */
export async function runMergeCommand(args: string[], logger: Logger): Promise<number> {
  const start = performance.now();
  const { files, ...output } = parseMergeArgs(args);
  const { verdict, options } = await mergeShards(resolvePath('.'), files, output);
  report(verdict, (performance.now() - start) / 1000, options, logger);
  return verdict.success ? 0 : 1;
}

function parseMergeArgs(args: string[]): {
  files: string[];
  format: string | undefined;
  outputFile: string | undefined;
} {
  try {
    const options = { format: { type: 'string' }, 'output-file': { type: 'string' } } as const;
    const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
    if (positionals.length === 0) {
      throw new Error('no report was given.');
    }
    return {
      files: positionals.flatMap(expandGlob),
      format: values.format,
      outputFile: values['output-file'],
    };
  } catch (error) {
    throw new UserError('ng-strict merge', getErrorMessage(error), `Usage: ${MERGE_USAGE}`);
  }
}
