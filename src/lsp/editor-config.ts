import { existsSync } from 'node:fs';
import * as path from 'node:path';
import { flagBehind, isOn } from '../config/presets';
import { readTsConfigChain } from '../config/tsconfig-chain';
import { installedVersions } from '../config/versions';
import type { GateOptions } from '../gate/options';
import type { Finding } from '../model/finding';
import { ancestors, resolvePath } from '../util/files/paths';
import { readText } from '../util/files/text';
import { nodeAt, parseJsonTree } from '../util/json/parse';

/** The tsconfig under which the editor itself checks a file, found as TypeScript's server does it. */
export function editorTsConfigOf(
  file: string,
  { ordinaryTsConfig }: GateOptions,
): string | undefined {
  const nearest = [...ancestors(path.dirname(file))]
    .map((folder) => resolvePath(folder, 'tsconfig.json'))
    .find(existsSync);
  const tree = nearest === undefined ? undefined : parseJsonTree(readText(nearest) ?? '');
  // One that selects no file of its own hands the file to a tsconfig that it refers to.
  const isSolution =
    nodeAt(tree, ['references', 0]) &&
    nodeAt(tree, ['files']) &&
    !nodeAt(tree, ['files', 0]) &&
    !nodeAt(tree, ['include', 0]);
  return isSolution ? ordinaryTsConfig : nearest;
}

/** The commonest strict errors, which have a code of their own and one flag behind it. */
const FLAG_CODES = /^TS(253[123]|2564|1804[789]|411[1456]|7006|7030|7053)$/;

/** Whether a tsconfig lacks the flags for all of some findings, which takes no compile to tell. */
export function lacksFlagsFor(
  workspaceRoot: string,
  tsConfig: string,
  findings: readonly Finding[],
): boolean {
  const chain = readTsConfigChain(workspaceRoot, tsConfig);
  const versions = installedVersions(path.dirname(tsConfig));
  return findings.every(({ code }) => {
    const flag = FLAG_CODES.test(code) ? flagBehind(code) : undefined;
    return flag !== undefined && !isOn(flag, chain, versions);
  });
}
