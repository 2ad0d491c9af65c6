import { posix } from 'node:path';
import type { Preset } from '../../src/config/flag';
import { listPresetFlags } from '../../src/config/presets';
import { readTsConfigChain } from '../../src/config/tsconfig-chain';
import { readInstalledVersions, NEWEST_ANGULAR } from '../../src/config/versions';
import { detectLineEnding } from '../../src/util/files/text';
import { UserError } from '../../src/util/user-error';
import { formatQuotedList } from '../../src/util/words';
import { ProjectFiles } from '../../src/workspace/project-files';
import { createCiTsConfig } from './ci-tsconfig';
import { findUnusedFileName } from './plan';

/** A strict tsconfig that has been written, and the path for its baseline. */
export interface StrictFiles {
  readonly strictTsConfig: string;
  readonly baseline: string;
  readonly eol: string;
  readonly changes: readonly string[];
}

/**
 * Writes a strict tsconfig next to the ordinary tsconfig that it extends.
 *
 * @param kind `spec` or `worker`, which gives the tsconfig and its baseline other names than the
 * build's.
 */
export function writeStrictTsConfig(
  files: ProjectFiles,
  project: string,
  tsConfig: string,
  preset: Preset,
  kind?: string,
): StrictFiles {
  const chain = readTsConfigChain(files.root, tsConfig, files.read);
  if (!files.isInWorkspace(tsConfig)) {
    throw new UserError(
      tsConfig,
      `the tsconfig of "${project}" is outside the workspace.`,
      'Give the project a tsconfig of its own that extends this one.',
    );
  }
  const folder = posix.dirname(files.getRelativePath(tsConfig));
  const findUnusedName = (formatName: (tag: string) => string): string =>
    findUnusedFileName(folder, formatName, project, (file) => files.exists(file));
  const strictTsConfig = findUnusedName((tag) => `tsconfig.ci${kind ? `.${kind}` : ''}${tag}.json`);
  const styleSample = chain.at(-1)?.text ?? '';
  const versions = readInstalledVersions(files.resolve(folder));
  const { json, suppressed } = createCiTsConfig(chain, preset, versions);
  const available = listPresetFlags(preset, versions);
  const unavailableFlags = listPresetFlags(preset, {
    ...versions,
    angular: `${NEWEST_ANGULAR}.99`,
  }).filter((flag) => !available.includes(flag));
  files.writeJson(strictTsConfig, json, styleSample);
  return {
    strictTsConfig,
    baseline: findUnusedName((tag) => `strict-baseline${kind ? '.specs' : ''}${tag}.txt`),
    eol: detectLineEnding(styleSample),
    changes: [
      `${strictTsConfig} says how strict CI is: the ${preset} preset.`,
      ...(unavailableFlags.length > 0
        ? [
            `Angular ${versions.angular} cannot check these, so they are off: ${unavailableFlags.map(({ name }) => name).join(', ')}.`,
          ]
        : []),
      ...(suppressed.length > 0
        ? [`You had suppressed ${formatQuotedList(suppressed)}, so CI does too.`]
        : []),
    ],
  };
}
