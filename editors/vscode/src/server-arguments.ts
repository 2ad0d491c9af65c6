import { existsSync, readFileSync } from 'node:fs';
import * as path from 'node:path';
import { pathToFileURL } from 'node:url';
import { walkUpFolders } from '../../../src/util/files/paths';

const SERVER = 'node_modules/ng-strict/dist/src/cli/main.js';
/** Only a version of ng-strict that has a language server has this file. */
const LANGUAGE_SERVER = 'node_modules/ng-strict/dist/src/lsp/main.js';

/**
 * Under Yarn's Plug'n'Play, only Node.js with Yarn's loader can find the package and read it. The
 * thread that esbuild starts ignores the command line, so the loader goes into NODE_OPTIONS too.
 */
const START_BY_NAME = `
  const manifest = require.resolve('ng-strict/package.json');
  const main = require('node:path').join(manifest, '../dist/src/cli/main.js');
  process.argv.splice(1, 0, main);
  const loader = '--require ' + JSON.stringify(process.execArgv[1]);
  process.env.NODE_OPTIONS = [process.env.NODE_OPTIONS, loader].join(' ').trim();
  require(main);
`;

/** Returns the arguments with which Node.js runs the language server that a folder has installed. */
export function findServerArguments(folder: string): string[] | undefined {
  if (existsSync(path.join(folder, LANGUAGE_SERVER))) {
    return [path.join(folder, SERVER), 'lsp', '--stdio'];
  }
  const manifest = path.join(folder, 'package.json');
  const yarnRoot = [...walkUpFolders(folder)].find((at) => existsSync(path.join(at, '.pnp.cjs')));
  if (
    !yarnRoot ||
    !existsSync(manifest) ||
    !/"ng-strict"\s*:/.test(readFileSync(manifest, 'utf8'))
  ) {
    return undefined;
  }
  const loader = path.join(yarnRoot, '.pnp.loader.mjs');
  return [
    '--require',
    path.join(yarnRoot, '.pnp.cjs'),
    ...(existsSync(loader) ? ['--experimental-loader', pathToFileURL(loader).href] : []),
    '--eval',
    START_BY_NAME,
    'lsp',
    '--stdio',
  ];
}
