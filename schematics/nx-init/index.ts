import '../../src/util/node-version';
import { loadChecks, preloadPlugins } from '../../src/checks/plugins';
import { readCheckSettings } from '../../src/config/check-settings';
import { readTsConfigChain } from '../../src/config/tsconfig-chain';
import { loadParsers, preloadParsers } from '../../src/ngtsc/toolchain';
import { formatBugs } from '../../src/reporters/bugs';
import { computeLazily } from '../../src/util/collections';
import { getArrayAt, ensureObject, setAfter, getStringAt } from '../../src/util/json/value';
import { UserError } from '../../src/util/user-error';
import { readDeclaredGate } from '../../src/workspace/declared-gate';
import {
  createCacheInputMatcher,
  readNxWorkspace,
  describeOtherChecks,
} from '../../src/workspace/nx';
import { ProjectFiles } from '../../src/workspace/project-files';
import { getBuilder, CHECK_BUILDER } from '../../src/workspace/unwrap';
import {
  requireProject,
  listProjectTargets,
  type TargetEntry,
  type Workspace,
} from '../../src/workspace/workspace';
import { addSpecs } from '../ng-add/add-specs';
import type { AddOptions } from '../ng-add/options';
import { checkForBaseline, recordBaseline } from '../ng-add/record-baseline';
import { type StrictFiles, writeStrictTsConfig } from '../ng-add/strict-files';
import { findUnusedCheckName } from '../ng-add/targets';
import { type NxPlan, planNxProject, planNxProjects } from './plan';

/** The part of Nx's `Tree` that this generator uses. */
interface NxTree {
  readonly root: string;
  isFile(file: string): boolean;
  read(file: string): Buffer | null;
  write(file: string, content: Buffer | string): void;
  delete(file: string): void;
}

/**
 * The Nx cache inputs of a check: the project, the code that it imports, the root tsconfigs, the
 * lock file, and whether it runs in GitHub Actions.
 */
const CACHE_INPUTS = [
  'default',
  '^default',
  '{workspaceRoot}/tsconfig*.json',
  '{workspaceRoot}/*lock*',
  { env: 'GITHUB_ACTIONS' },
];

/**
 * Runs for `nx add ng-strict`. Gives each Angular project a strict tsconfig, a baseline and a
 * cached check target.
 */
export default async function init(tree: NxTree, given: Partial<AddOptions>): Promise<void> {
  const options: AddOptions = {
    preset: 'recommended',
    skipBaseline: false,
    specs: false,
    wrap: false,
    ...given,
  };
  const write = (file: string, content: Buffer | string): void => tree.write(file, content);
  const files = new ProjectFiles(
    {
      exists: (file) => tree.isFile(file),
      read: (file) => tree.read(file),
      create: write,
      overwrite: write,
      delete: (file) => tree.delete(file),
    },
    tree.root,
  );
  const read = (): Workspace =>
    readNxWorkspace(files.root, files.read) ?? { file: 'nx.json', json: {} };
  const before = read();
  if (options.project !== undefined) {
    requireProject(before, options.project);
  }
  const plans =
    options.project === undefined
      ? await planNxProjects(files, before)
      : [planNxProject(files, before, options.project) ?? []].flat();
  if (plans.length === 0) {
    throw new UserError(
      'nx.json',
      'there is no Angular project to set up.',
      'ng-strict needs a project.json with a tsconfig.app.json or a tsconfig.lib.json beside it.',
    );
  }
  // Add all targets before recording baselines, because each check skips other checks' files.
  const written = new Map(
    plans.map((plan) => [
      plan,
      findCheckTarget(before, plan) ? undefined : addTarget(files, plan, options),
    ]),
  );
  const workspace = read();
  const failed: string[] = [];
  for (const [plan, strict] of written) {
    try {
      const changes = await finishProjectSetup(files, workspace, plan, strict, options);
      process.stdout.write(
        [
          `${plan.project}:${changes.length > 0 ? '' : ' already set up.'}`,
          ...changes.map((line) => `  ${line}`),
          '',
        ].join('\n'),
      );
    } catch (error) {
      if (!(error instanceof UserError)) {
        throw error;
      }
      failed.push(`${plan.project}: ${error.where}: ${error.problem}`);
    }
  }
  if (failed.length > 0) {
    throw new UserError(
      'nx.json',
      `some projects cannot be set up.\n${failed.join('\n')}`,
      'Fix those, or set up the others one by one with --project. Nothing was changed.',
    );
  }
  process.stdout.write('\nCommit these files, and run `nx affected -t check` in CI.\n');
}

function findCheckTarget(workspace: Workspace, { project }: NxPlan): TargetEntry | undefined {
  return listProjectTargets(workspace, project).find(
    (target) => getBuilder(target) === CHECK_BUILDER,
  );
}

function addTarget(
  files: ProjectFiles,
  { project, file, tsConfig, buildTarget }: NxPlan,
  { preset, skipBaseline }: AddOptions,
): StrictFiles {
  const strict = writeStrictTsConfig(files, project, tsConfig, preset);
  const json = files.readJson(file);
  const targets = ensureObject(json, 'targets');
  targets[findUnusedCheckName(targets)] = {
    executor: CHECK_BUILDER,
    cache: true,
    inputs: CACHE_INPUTS,
    options: {
      ...(buildTarget && { buildTarget }),
      tsConfig: strict.strictTsConfig,
      ...(!skipBaseline && { baseline: strict.baseline }),
      ownFilesOnly: true,
    },
  };
  files.writeJson(file, json);
  return strict;
}

/**
 * Records a project's missing baselines, and sets the Nx inputs and outputs of its check target.
 */
async function finishProjectSetup(
  files: ProjectFiles,
  workspace: Workspace,
  plan: NxPlan,
  strict: StrictFiles | undefined,
  options: AddOptions,
): Promise<string[]> {
  const check = findCheckTarget(workspace, plan) as TargetEntry;
  const gate = readDeclaredGate(files.root, workspace, check);
  if (!gate) {
    return [];
  }
  const checkedElsewhere = describeOtherChecks(files.root, workspace, gate.request.tsConfig);
  const request = gate.settings['ownFilesOnly']
    ? { ...gate.request, checkedElsewhere }
    : gate.request;
  const getBuildResult = computeLazily(() =>
    checkForBaseline(files, request, strict?.baseline ?? plan.file),
  );
  const json = files.readJson(plan.file);
  const target = ensureObject(json, 'targets', check.name);
  const checkOptions = ensureObject(target, 'options');
  const result = strict && !options.skipBaseline ? await getBuildResult() : undefined;
  const changes = [
    ...(strict?.changes ?? []),
    ...(strict && result
      ? [
          ...(await recordBaseline(
            files,
            strict.baseline,
            result,
            [{ request, result }],
            strict.eol,
          )),
          ...formatBugs(result.findings),
        ]
      : []),
    ...(options.specs
      ? await addSpecs(
          files,
          workspace,
          { project: plan.project, options: checkOptions, checkedElsewhere, getBuildResult },
          options,
        )
      : []),
  ];
  const isInput = createCacheInputMatcher(workspace, check);
  const missingInputs = (await listConfigFiles(files, request.tsConfig)).filter(
    (file) => isInput?.(file) === false,
  );
  if (missingInputs.length > 0) {
    target['inputs'] = [
      ...[check.json['inputs'] ?? ['default', '^default']].flat(),
      ...missingInputs.map((file) => `{workspaceRoot}/${file}`),
    ];
    changes.push(`Its inputs now have ${missingInputs.join(', ')}.`);
  }
  // With the baselines as outputs, an update that Nx replays from its cache writes them too.
  const baselines = ['baseline', 'specBaseline']
    .flatMap((key) => getStringAt(checkOptions, key) ?? [])
    .map((file) => `{workspaceRoot}/${file}`);
  if (changes.length > 0 && checkOptions['ownFilesOnly']) {
    setAfter(target, 'inputs', 'outputs', [
      ...new Set([...getArrayAt(target, 'outputs'), ...baselines]),
    ]);
  }
  files.writeJson(plan.file, json);
  return changes;
}

/** Lists the tsconfigs and plugin modules in the workspace that a strict tsconfig depends on. */
async function listConfigFiles(files: ProjectFiles, tsConfig: string): Promise<string[]> {
  const chain = readTsConfigChain(files.root, tsConfig, files.read);
  await preloadParsers(files.root);
  await preloadPlugins(files.root, tsConfig, files.read);
  const plugins = loadChecks(loadParsers(files.root).ts, readCheckSettings(chain)).files;
  return [...chain.map(({ path }) => path), ...plugins]
    .filter((file) => files.isInWorkspace(file))
    .map((file) => files.getRelativePath(file));
}
