import { existsSync } from 'node:fs';
import * as path from 'node:path';
import { findFlagByCode, isFlagOn } from '../config/presets';
import { readTsConfigChain } from '../config/tsconfig-chain';
import { readInstalledVersions } from '../config/versions';
import type { GateOptions } from '../gate/options';
import type { Finding } from '../model/finding';
import { walkUpFolders, resolvePath } from '../util/files/paths';
import { readText } from '../util/files/text';
import { findJsonNode, parseJsonTree } from '../util/json/parse';

/** Finds the tsconfig that the editor itself uses for a file, the way tsserver does. */
export function findEditorTsConfig(
  file: string,
  { ordinaryTsConfig }: GateOptions,
): string | undefined {
  const nearest = [...walkUpFolders(path.dirname(file))]
    .map((folder) => resolvePath(folder, 'tsconfig.json'))
    .find(existsSync);
  const tree = nearest === undefined ? undefined : parseJsonTree(readText(nearest) ?? '');
  // A solution-style tsconfig has no files, and leaves the file to a tsconfig in `references`.
  const isSolution =
    findJsonNode(tree, ['references', 0]) &&
    findJsonNode(tree, ['files']) &&
    !findJsonNode(tree, ['files', 0]) &&
    !findJsonNode(tree, ['include', 0]);
  return isSolution ? ordinaryTsConfig : nearest;
}

/** The codes of the most common strict errors. Each is reported only under one specific flag. */
const SINGLE_FLAG_CODES = /^TS(253[123]|2564|1804[789]|411[1456]|7006|7030|7053)$/;

/** Whether each finding needs a flag that a tsconfig has off. This check needs no compilation. */
export function lacksFlagsFor(
  workspaceRoot: string,
  tsConfig: string,
  findings: readonly Finding[],
): boolean {
  const chain = readTsConfigChain(workspaceRoot, tsConfig);
  const versions = readInstalledVersions(path.dirname(tsConfig));
  return findings.every(({ code }) => {
    const flag = SINGLE_FLAG_CODES.test(code) ? findFlagByCode(code) : undefined;
    return flag !== undefined && !isFlagOn(flag, chain, versions);
  });
}
