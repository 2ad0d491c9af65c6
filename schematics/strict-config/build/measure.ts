import { execFile } from 'node:child_process';
import * as path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { findPackage } from '../../../src/config/versions';
import { ensureObject, isObject, getStringAt } from '../../../src/util/json/value';
import { resolveOptions } from '../../../src/workspace/configurations';
import { findRealBuild, getProductionConfiguration } from '../../../src/workspace/programs';
import type { ProjectFiles } from '../../../src/workspace/project-files';
import { requireTarget, type Workspace } from '../../../src/workspace/workspace';
import { runInScratchCopy, replaceFile } from './scratch-copy';
import { parseSize } from './size';
import { readStats, type BundleStats } from './stats';

/** The bundler's stats, and the sizes that budgets apply to, in kB as the CLI counts them. */
export interface BuildSizes extends BundleStats {
  readonly initial: number;
  readonly anyComponentStyle: number;
}

const OUTPUT_FOLDER = '.ng-strict-size';
const MEASURING_CONFIGURATION = 'ng-strict-size';
/** Matches the CLI's budget warning. Captures the bundle or file, its size, and the unit. */
const BUDGET_WARNING =
  /(\S+) exceeded maximum budget\..*? with a total of ([\d.]+) (bytes|kB|MB|GB)/g;

/**
 * Returns the sizes of the production build with the schematic's edits so far, or the reason why it
 * cannot be measured.
 */
export type MeasureBuild = () => Promise<BuildSizes | string>;

/** Creates a function that measures a project's build. It rebuilds only after a file is edited. */
export function createBuildMeasurer(
  files: ProjectFiles,
  workspace: Workspace,
  project: string,
): MeasureBuild {
  const results = new Map<string, Promise<BuildSizes | string>>();
  return () => {
    const state = JSON.stringify(files.overlay);
    const result = results.get(state) ?? measureBuild(files, workspace, project);
    results.set(state, result);
    return result;
  };
}

/**
 * Builds a project once and returns its sizes, or the reason why there are none. A budget of one
 * byte makes the builder report each size itself, so these are exactly the figures that it compares
 * with budgets.
 */
function measureBuild(
  files: ProjectFiles,
  workspace: Workspace,
  project: string,
): Promise<BuildSizes | string> {
  const copy: Workspace = structuredClone(workspace);
  const target = findRealBuild(copy, project) ?? requireTarget(copy, project, 'build');
  const options = resolveOptions(target, getProductionConfiguration(target));
  ensureObject(copy.json, 'cli')['cache'] = { enabled: false };
  ensureObject(target.json, 'configurations')[MEASURING_CONFIGURATION] = {
    ...options,
    ...('strictTsConfig' in options && { strictTsConfig: '' }),
    outputPath: isObject(options['outputPath'])
      ? { ...options['outputPath'], base: OUTPUT_FOLDER }
      : OUTPUT_FOLDER,
    statsJson: true,
    budgets: ['initial', 'anyComponentStyle'].map((type) => ({ type, maximumWarning: '1b' })),
  };
  const sources = ['tsConfig', 'browser', 'main'].flatMap((key) => getStringAt(options, key) ?? []);
  const cli = findPackage('@angular/cli', files.root);
  return !cli
    ? Promise.resolve('@angular/cli is not installed')
    : runInScratchCopy(files, sources, async (root) => {
        replaceFile(path.join(root, copy.file), JSON.stringify(copy.json));
        const { failed, output } = await runNodeScript(
          path.join(path.dirname(cli), 'bin/ng.js'),
          ['run', `${target.project}:${target.name}:${MEASURING_CONFIGURATION}`],
          root,
        );
        const sizes = { initial: 0, anyComponentStyle: 0 };
        for (const [, label, amount = '', unit = ''] of output.matchAll(BUDGET_WARNING)) {
          const type = label === 'initial' ? 'initial' : 'anyComponentStyle';
          // The message rounds to two decimals, so add the most that rounding can have removed.
          sizes[type] = Math.max(
            sizes[type],
            parseSize(`${Number(amount) + (unit === 'bytes' ? 0 : 0.005)}${unit}`),
          );
        }
        if (failed) {
          return `the build fails: ${/^.*(error|exception).*$/im.exec(output)?.[0].trim().slice(0, 200) ?? 'see `ng build`'}`;
        }
        return sizes.initial > 0
          ? { ...sizes, ...readStats(path.join(root, OUTPUT_FOLDER)) }
          : 'its builder reports no sizes';
      });
}

function runNodeScript(
  script: string,
  args: readonly string[],
  cwd: string,
): Promise<{ failed: boolean; output: string }> {
  const options = { cwd, env: { ...process.env, NG_CLI_ANALYTICS: 'false' }, maxBuffer: 2 ** 28 };
  return new Promise((resolve) => {
    execFile(process.execPath, [script, ...args], options, (error, stdout, stderr) =>
      resolve({ failed: error !== null, output: stripVTControlCharacters(stderr + stdout) }),
    );
  });
}
