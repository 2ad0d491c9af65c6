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

/** Finds the tsconfig that the editor itself uses for a file, the way tsserver does. */
export function editorTsConfigOf(
  file: string,
  { ordinaryTsConfig }: GateOptions,
): string | undefined {
  const nearest = [...ancestors(path.dirname(file))]
    .map((folder) => resolvePath(folder, 'tsconfig.json'))
    .find(existsSync);
  const tree = nearest === undefined ? undefined : parseJsonTree(readText(nearest) ?? '');
  // A solution-style tsconfig has no files, and leaves the file to a tsconfig in `references`.
  const isSolution =
    nodeAt(tree, ['references', 0]) &&
    nodeAt(tree, ['files']) &&
    !nodeAt(tree, ['files', 0]) &&
    !nodeAt(tree, ['include', 0]);
  return isSolution ? ordinaryTsConfig : nearest;
}

/** The codes of the most common strict errors. Each is reported only under one specific flag. */
const FLAG_CODES = /^TS(253[123]|2564|1804[789]|411[1456]|7006|7030|7053)$/;

/** Whether each finding needs a flag that a tsconfig has off. This check needs no compilation. */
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
