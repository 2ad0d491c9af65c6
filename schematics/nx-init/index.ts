import { loadChecks, preloadPlugins } from '../../src/checks/plugins';
import { readCheckSettings } from '../../src/config/check-settings';
import { readTsConfigChain } from '../../src/config/tsconfig-chain';
import { loadParsers, preloadParsers } from '../../src/ngtsc/toolchain';
import { formatBugs } from '../../src/reporters/bugs';
import { lazy } from '../../src/util/collections';
import { arrayAt, ensureObject, setAfter, stringAt } from '../../src/util/json/value';
import { UserError } from '../../src/util/user-error';
import { gateOf } from '../../src/workspace/gate-of';
import { cacheInputsOf, readNxWorkspace, strictTsConfigsOf } from '../../src/workspace/nx';
import { ProjectFiles } from '../../src/workspace/project-files';
import { builderOf, CHECK } from '../../src/workspace/unwrap';
import {
  requireProject,
  targetEntries,
  type TargetEntry,
  type Workspace,
} from '../../src/workspace/workspace';
import { addSpecs } from '../ng-add/add-specs';
import type { AddOptions } from '../ng-add/options';
import { checkForBaseline, recordBaseline } from '../ng-add/record-baseline';
import { type StrictFiles, writeStrictTsConfig } from '../ng-add/strict-files';
import { freeCheckName } from '../ng-add/targets';
import { type NxPlan, planNxProject, planNxProjects } from './plan';

/** The part of Nx's `Tree` that this generator uses. */
interface NxTree {
  readonly root: string;
  exists(file: string): boolean;
  isFile(file: string): boolean;
  read(file: string): Buffer | null;
  write(file: string, content: Buffer | string): void;
  delete(file: string): void;
}

/**
 * The Nx cache inputs of a check: the project, the code that it imports, the root tsconfigs, the
 * lock file, and whether it runs in GitHub Actions.
 */
const INPUTS = [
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
      checkOf(before, plan) ? undefined : addTarget(files, plan, options),
    ]),
  );
  const workspace = read();
  const failed: string[] = [];
  for (const [plan, strict] of written) {
    try {
      const changes = await record(files, workspace, plan, strict, options);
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

function checkOf(workspace: Workspace, { project }: NxPlan): TargetEntry | undefined {
  return targetEntries(workspace, project).find((target) => builderOf(target) === CHECK);
}

function addTarget(
  files: ProjectFiles,
  { project, file, tsConfig, buildTarget }: NxPlan,
  { preset, skipBaseline }: AddOptions,
): StrictFiles {
  const strict = writeStrictTsConfig(files, project, tsConfig, preset);
  const json = files.readJson(file);
  const targets = ensureObject(json, 'targets');
  targets[freeCheckName(targets)] = {
    executor: CHECK,
    cache: true,
    inputs: INPUTS,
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
async function record(
  files: ProjectFiles,
  workspace: Workspace,
  plan: NxPlan,
  strict: StrictFiles | undefined,
  options: AddOptions,
): Promise<string[]> {
  const check = checkOf(workspace, plan) as TargetEntry;
  const gate = gateOf(files.root, workspace, check);
  if (!gate) {
    return [];
  }
  const checkedElsewhere = strictTsConfigsOf(files.root, workspace).filter(
    (file) => file !== gate.request.tsConfig,
  );
  const request = gate.settings['ownFilesOnly']
    ? { ...gate.request, checkedElsewhere }
    : gate.request;
  const buildResult = lazy(() => checkForBaseline(files, request, strict?.baseline ?? plan.file));
  const json = files.readJson(plan.file);
  const target = ensureObject(json, 'targets', check.name);
  const own = ensureObject(target, 'options');
  const changes = [
    ...(strict?.changes ?? []),
    ...(strict && !options.skipBaseline
      ? [
          ...recordBaseline(files, strict.baseline, await buildResult(), strict.eol),
          ...formatBugs((await buildResult()).findings),
        ]
      : []),
    ...(options.specs
      ? await addSpecs(
          files,
          workspace,
          { project: plan.project, options: own, checkedElsewhere, buildResult },
          options,
        )
      : []),
  ];
  const isInput = cacheInputsOf(workspace, check);
  const unseen = (await setUpFiles(files, request.tsConfig)).filter(
    (file) => isInput?.(file) === false,
  );
  if (unseen.length > 0) {
    target['inputs'] = [
      ...[check.json['inputs'] ?? ['default', '^default']].flat(),
      ...unseen.map((file) => `{workspaceRoot}/${file}`),
    ];
    changes.push(`Its inputs now have ${unseen.join(', ')}.`);
  }
  // With the baselines as outputs, an update that Nx replays from its cache writes them too.
  const baselines = ['baseline', 'specBaseline']
    .flatMap((key) => stringAt(own, key) ?? [])
    .map((file) => `{workspaceRoot}/${file}`);
  if (changes.length > 0 && own['ownFilesOnly']) {
    setAfter(target, 'inputs', 'outputs', [
      ...new Set([...arrayAt(target, 'outputs'), ...baselines]),
    ]);
  }
  files.writeJson(plan.file, json);
  return changes;
}

/** Lists the tsconfigs and plugin modules in the workspace that a strict tsconfig depends on. */
async function setUpFiles(files: ProjectFiles, tsConfig: string): Promise<string[]> {
  const chain = readTsConfigChain(files.root, tsConfig, files.read);
  await preloadParsers(files.root);
  await preloadPlugins(files.root, tsConfig, files.read);
  const plugins = loadChecks(loadParsers(files.root).ts, readCheckSettings(chain)).files;
  return [...chain.map(({ path }) => path), ...plugins]
    .filter((file) => files.isOwn(file))
    .map((file) => files.nameOf(file));
}
