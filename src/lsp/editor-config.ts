import { existsSync } from 'node:fs';
import * as path from 'node:path';
import type { GateOptions } from '../gate/options';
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
