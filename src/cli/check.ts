import { statSync } from 'node:fs';
import * as path from 'node:path';
import { parseArgs, type ParseArgsConfig } from 'node:util';
import schema from '../gate/options.schema.json';
import { Gate } from '../gate/gate';
import { type GateSettings, normalizeGateOptions } from '../gate/options';
import type { Logger } from '../reporters/terminal';
import { getErrorMessage, UserError } from '../util/user-error';
import { formatTable } from '../util/words';
import { createProgramRequest } from '../workspace/program-request';

/** The conventional exit code after SIGINT. */
const EXIT_CODE_INTERRUPTED = 130;

/**
 * The check builder's options as flags, except `buildTarget` and `tsConfig`, which `-p` replaces.
 */
const OPTIONS = Object.entries(schema.properties)
  .filter(([name]) => name !== 'buildTarget' && name !== 'tsConfig')
  .map(([name, { type, description }]) => {
    const flag = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    return { name, flag, type, description };
  });

export const CHECK_USAGE = [
  'ng-strict check -p <tsconfig> [options]',
  '',
  ...formatTable([
    [
      '-p, --project <tsconfig>',
      'The tsconfig to check. Paths are relative to the current folder.',
    ],
    ...OPTIONS.map(({ flag, type, description }) => [
      type === 'boolean' ? `--${flag}` : `--${flag} <${type === 'number' ? type : 'string'}>`,
      description,
    ]),
  ]),
  '',
  'Exit code: 0 passed, 1 failed, 2 bad input.',
].join('\n');

/** Runs `ng-strict check` and returns the exit code. */
export async function runCheckCommand(args: string[], logger: Logger): Promise<number> {
  const values = parseCheckArgs(args);
  if (values['help']) {
    logger.info(CHECK_USAGE);
    return 0;
  }
  const project = values['project'] ?? values['ts-config'];
  if (typeof project !== 'string' || project === '') {
    throw new UserError(
      'ng-strict check',
      'no tsconfig was given.',
      'Name one, as in `-p tsconfig.ci.json`.',
    );
  }
  const isFolder = statSync(project, { throwIfNoEntry: false })?.isDirectory();
  const request = createProgramRequest(
    process.cwd(),
    isFolder ? path.join(project, 'tsconfig.json') : project,
  );
  const settings: GateSettings = Object.fromEntries(
    OPTIONS.filter(({ flag }) => flag in values).map(({ name, flag, type }) => [
      name,
      type === 'number' ? Number(values[flag] || NaN) : values[flag],
    ]),
  );

  const gate = new Gate(normalizeGateOptions(request, settings), logger);
  const interruption = new AbortController();
  process.once('SIGINT', () => {
    interruption.abort();
    void gate.close();
  });
  let passed = false;
  for await (passed of gate.run());
  return interruption.signal.aborted ? EXIT_CODE_INTERRUPTED : passed ? 0 : 1;
}

function parseCheckArgs(args: string[]): Record<string, unknown> {
  const options: ParseArgsConfig['options'] = {
    project: { type: 'string', short: 'p' },
    'ts-config': { type: 'string' },
    help: { type: 'boolean', short: 'h' },
  };
  for (const { flag, type } of OPTIONS) {
    options[flag] = { type: type === 'boolean' ? 'boolean' : 'string', multiple: type === 'array' };
    if (type === 'boolean') {
      // Declare `--no-<flag>` by hand, because the `allowNegative` option needs Node.js 20.
      options[`no-${flag}`] = { type: 'boolean' };
    }
  }
  try {
    const { values, tokens } = parseArgs({ args, options, tokens: true });
    // Of `--flag` and `--no-flag`, the last on the command line wins.
    for (const token of tokens) {
      if (token.kind === 'option' && options[token.name]?.type === 'boolean') {
        Object.assign(values, { [token.name.replace(/^no-/, '')]: !token.name.startsWith('no-') });
      }
    }
    return values;
  } catch (error) {
    throw new UserError(
      'ng-strict check',
      getErrorMessage(error),
      'Run `ng-strict check --help` for the options.',
    );
  }
}
