import { spawnSync } from 'node:child_process';
import { constants } from 'node:os';
import * as path from 'node:path';
import spawn from 'cross-spawn';
import type { Logger } from '../reporters/terminal';
import { walkUpFolders } from '../util/files/paths';
import { getErrorMessage, UserError } from '../util/user-error';
import { StockBuilderSwitch } from '../workspace/stock-switch';
import { readWorkspace } from '../workspace/workspace';

export const STOCK_USAGE = [
  'ng-strict stock -- <command>',
  '',
  '  Runs a command, such as `ng update` or `ng add`, with the stock builders in angular.json,',
  '  then wraps them again. Without a command it only wraps them, as is needed after a kill.',
].join('\n');

/**
 * The environment variable that holds the workspace root while the command runs, so that a nested
 * `ng-strict stock` does not wrap the builders too early.
 */
const STOCK_ROOT_VARIABLE = 'NG_STRICT_STOCK';
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Runs `ng-strict stock` and returns the exit code of the user's command. */
export async function runStockCommand(args: readonly string[], logger: Logger): Promise<number> {
  if (args[0] === '--help' || args[0] === '-h') {
    logger.info(STOCK_USAGE);
    return 0;
  }
  const words = args[0] === '--' ? args.slice(1) : args;
  const root =
    [...walkUpFolders(process.cwd())].find((folder) => readWorkspace(folder)) ?? process.cwd();
  if (process.env[STOCK_ROOT_VARIABLE] === root) {
    return spawnCommand(words, root);
  }
  const builders = new StockBuilderSwitch(root);
  if (builders.wrap()) {
    logger.warn(
      'An earlier `ng-strict stock` was cut short, or a stand-in was out of date. That is mended.',
    );
  } else if (words.length === 0) {
    logger.info(
      'The builders are wrapped. To run a command without that: ng-strict stock -- <command>',
    );
  }
  if (words.length === 0) {
    return 0;
  }
  const commandLine =
    isNgUpdateWithoutAllowDirty(words) && isGitTreeClean(root)
      ? [...words, '--allow-dirty']
      : words;
  // Handle signals first, so that none can end this process between unwrapping and wrapping.
  SIGNALS.forEach((signal) => process.on(signal, () => undefined));
  builders.unwrap();
  try {
    return await spawnCommand(commandLine, root);
  } finally {
    builders.wrap();
  }
}

/**
 * Whether a command is `ng update` without `--allow-dirty`. That command requires a clean git tree,
 * and would mistake our edit of angular.json for an uncommitted change by the user.
 */
function isNgUpdateWithoutAllowDirty(words: readonly string[]): boolean {
  // Matches `ng`, `ng.js` or `ng.cmd` in any folder, and `@angular/cli` as passed to npx.
  const cli = words.findIndex((word) => /(^|[\\/])ng(\.js|\.cmd)?$|^@angular\/cli/.test(word));
  return (
    cli >= 0 &&
    words.slice(cli + 1).find((word) => word !== '--') === 'update' &&
    !words.some((word) => word.includes('allow-dirty'))
  );
}

function isGitTreeClean(root: string): boolean {
  const { status, stdout } = spawnSync('git', ['status', '--porcelain', '--', '.'], {
    cwd: root,
    encoding: 'utf8',
  });
  return status === 0 && stdout.trim() === '';
}

/**
 * Runs a command with the workspace's `node_modules/.bin` on the PATH and forwards signals to it.
 * Returns its exit code, or 128 plus the number of the signal that ended it, as a shell does.
 */
function spawnCommand([command = '', ...args]: readonly string[], root: string): Promise<number> {
  const pathKey = Object.keys(process.env).find((key) => key.toUpperCase() === 'PATH') ?? 'PATH';
  const searchPath = [path.join(root, 'node_modules', '.bin'), process.env[pathKey]].join(
    path.delimiter,
  );
  const child = spawn(command, args, {
    stdio: 'inherit',
    env: { ...process.env, [pathKey]: searchPath, [STOCK_ROOT_VARIABLE]: root },
  });
  SIGNALS.forEach((signal) => process.on(signal, () => child.kill(signal)));
  return new Promise((resolve, reject) => {
    child.on('error', (error) =>
      reject(
        new UserError(
          command,
          `this command cannot be started (${getErrorMessage(error)}).`,
          'Check its name.',
        ),
      ),
    );
    child.on('exit', (code, signal) =>
      resolve(code ?? 128 + (signal ? constants.signals[signal] : 0)),
    );
  });
}
