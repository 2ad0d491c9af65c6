#!/usr/bin/env node
import '../util/node-version';
import { readNgStrictVersion } from '../config/versions';
import { formatCompactError } from '../reporters/compact';
import type { Logger } from '../reporters/terminal';
import { toCrash } from '../util/crash';
import { getErrorCode, UserError } from '../util/user-error';
import { CHECK_USAGE, runCheckCommand } from './check';
import { EXPLAIN_USAGE, runExplainCommand } from './explain';
import { LSP_USAGE, runLspCommand } from './lsp';
import { MERGE_USAGE, runMergeCommand } from './merge';
import { PROGRESS_USAGE, runProgressCommand } from './progress';
import { STOCK_USAGE, runStockCommand } from './stock';

const EXIT_CODE_BAD_INPUT = 2;

const logger: Logger = {
  info: (message) => process.stdout.write(`${message}\n`),
  warn: (message) => process.stderr.write(`${message}\n`),
  error: (message) => process.stderr.write(`${message}\n`),
};

async function main([command, ...args]: string[]): Promise<number> {
  switch (command) {
    case 'check':
      return runCheckCommand(args, logger);
    case 'explain':
      return runExplainCommand(args, logger);
    case 'progress':
      return runProgressCommand(args, logger);
    case 'lsp':
      return runLspCommand(args);
    case 'merge':
      return runMergeCommand(args, logger);
    case 'stock':
      return runStockCommand(args, logger);
    case '--version':
    case '-v':
      logger.info(readNgStrictVersion());
      return 0;
    case '--help':
    case '-h':
    case 'help':
      logger.info(
        [CHECK_USAGE, EXPLAIN_USAGE, PROGRESS_USAGE, MERGE_USAGE, STOCK_USAGE, LSP_USAGE].join(
          '\n\n',
        ),
      );
      return 0;
    default:
      throw new UserError(
        'ng-strict',
        command === undefined ? 'no command was given.' : `"${command}" is not a command.`,
        'Run `ng-strict --help` for the commands.',
      );
  }
}

// A reader such as `head` may close the pipe early. That must not change the exit code.
process.stdout.on('error', (error: Error) => {
  if (getErrorCode(error) !== 'EPIPE') {
    throw error;
  }
});

// Assume failure until a command returns, in case the process ends with its work unfinished.
process.exitCode = 1;
main(process.argv.slice(2)).then(
  (exitCode) => (process.exitCode = exitCode),
  (error: unknown) => {
    if (!(error instanceof UserError)) {
      throw toCrash(error);
    }
    if (/(^| )--format[= ]compact\b/.test(process.argv.join(' '))) {
      logger.info(formatCompactError(error));
    } else {
      logger.error(error.message);
    }
    process.exitCode = EXIT_CODE_BAD_INPUT;
  },
);
