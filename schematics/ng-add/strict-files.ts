import { posix } from 'node:path';
import type { Preset } from '../../src/config/flag';
import { flagsOf } from '../../src/config/presets';
import { readTsConfigChain } from '../../src/config/tsconfig-chain';
import { installedVersions, NEWEST_ANGULAR } from '../../src/config/versions';
import { lineEndingOf } from '../../src/util/files/text';
import { UserError } from '../../src/util/user-error';
import { quotedList } from '../../src/util/words';
import { ProjectFiles } from '../../src/workspace/project-files';
import { ciTsConfig } from './ci-tsconfig';
import { freeName } from './plan';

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
  if (!files.isOwn(tsConfig)) {
    throw new UserError(
      tsConfig,
      `the tsconfig of "${project}" is outside the workspace.`,
      'Give the project a tsconfig of its own that extends this one.',
    );
  }
  const folder = posix.dirname(files.nameOf(tsConfig));
  const free = (nameWith: (tag: string) => string): string =>
    freeName(folder, nameWith, project, (file) => files.exists(file));
  const strictTsConfig = free((tag) => `tsconfig.ci${kind ? `.${kind}` : ''}${tag}.json`);
  const model = chain.at(-1)?.text ?? '';
  const versions = installedVersions(files.resolve(folder));
  const { json, suppressed } = ciTsConfig(chain, preset, versions);
  const available = flagsOf(preset, versions);
  const later = flagsOf(preset, { ...versions, angular: `${NEWEST_ANGULAR}.99` }).filter(
    (flag) => !available.includes(flag),
  );
  files.writeJson(strictTsConfig, json, model);
  return {
    strictTsConfig,
    baseline: free((tag) => `strict-baseline${kind ? '.specs' : ''}${tag}.txt`),
    eol: lineEndingOf(model),
    changes: [
      `${strictTsConfig} says how strict CI is: the ${preset} preset.`,
      ...(later.length > 0
        ? [
            `Angular ${versions.angular} cannot check these, so they are off: ${later.map(({ name }) => name).join(', ')}.`,
          ]
        : []),
      ...(suppressed.length > 0
        ? [`You had suppressed ${quotedList(suppressed)}, so CI does too.`]
        : []),
    ],
  };
}
