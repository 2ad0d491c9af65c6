import type { WorkerSettings } from '../engine/protocol';
import { type FixOptions, parseFixOptions, type RawFixOptions } from '../fixes/options';
import type { Finding } from '../model/finding';
import { createFindingFilter } from '../model/finding-filter';
import type { ProgramRequest, Partition } from '../model/request';
import { type Format, FORMATS, type ReportOptions } from '../reporters/report';
import { getRelativePath, resolvePath } from '../util/files/paths';
import { UserError } from '../util/user-error';
import { formatQuotedList, quoteShellArgument } from '../util/words';
import { resolveCacheFolder } from '../workspace/cache-folder';
import { readNxWorkspace, describeOtherChecks } from '../workspace/nx';

const NATIVE_ENGINE_WARNING =
  'engine: "native" runs the default engine. Remove the option, and the package typescript-native.';

const MAX_WORKERS = 64;

const ALWAYS_UPDATES_WARNING =
  'This target has "updateBaseline" in its default options, so it accepts every new error and the gate cannot fail. Remove it, and pass --update-baseline when you mean it.';

/** The options that the builders and the CLI share, before validation and defaults. */
export interface GateSettings extends RawFixOptions {
  /** The tsconfig of the ordinary build, which fixes must not break. */
  readonly ordinaryTsConfig?: string | undefined;
  /** Whether `updateBaseline` is set for every run of the target. */
  readonly alwaysUpdates?: boolean | undefined;
  /** Returns whether a file is an input of the caller's cache, such as the Nx task cache. */
  readonly isCacheInput?: ((file: string) => boolean) | undefined;
  readonly specTsConfigs?: readonly string[] | undefined;
  readonly specBaseline?: string | undefined;
  readonly ownFilesOnly?: boolean | undefined;
  readonly baseline?: string | undefined;
  readonly failOnStaleBaseline?: boolean | undefined;
  readonly updateBaseline?: boolean | undefined;
  readonly acceptOnly?: readonly string[] | undefined;
  readonly acceptPath?: readonly string[] | undefined;
  readonly pruneBaseline?: boolean | undefined;
  readonly cache?: boolean | undefined;
  readonly workers?: number | undefined;
  readonly shard?: string | undefined;
  readonly engine?: string | undefined;
  readonly format?: string | undefined;
  readonly plan?: boolean | undefined;
  readonly bugs?: boolean | undefined;
  readonly causes?: boolean | undefined;
  readonly typesOnlySince?: string | undefined;
  readonly outputFile?: string | undefined;
  readonly maxWarnings?: number | undefined;
  readonly watch?: boolean | undefined;
  readonly poll?: number | undefined;
}

/** The validated options of a check, with defaults filled in and paths resolved. */
export interface GateOptions extends ReportOptions {
  readonly request: ProgramRequest;
  /** The absolute path of the baseline. */
  readonly baseline: string | undefined;
  /** The programs of specs and web workers, and the baseline that they share. */
  readonly specs: {
    readonly requests: readonly ProgramRequest[];
    readonly baseline: string | undefined;
  };
  readonly isCacheInput: GateSettings['isCacheInput'];
  readonly baselineAction: 'update' | 'prune' | undefined;
  /** Selects the new findings that a baseline update accepts. If undefined, it accepts them all. */
  readonly accepts: ((finding: Finding) => boolean) | undefined;
  readonly failOnStaleBaseline: boolean;
  /**
   * Set if the check stands in for the bundler's type check. It lists the only codes of the compilers
   * that a baseline or a comment may then accept, because the ordinary build fails on the others.
   */
  readonly onlyAcceptableCodes?: readonly string[] | undefined;
  readonly fix: FixOptions | undefined;
  /** The git ref at which the code must have compiled to the same JavaScript. */
  readonly typesOnlySince: string | undefined;
  readonly showsPlan: boolean;
  /** Whether the report needs to know where values come from and go to, which is not cached. */
  readonly needsCauses: boolean;
  readonly cacheFolder: string | undefined;
  /** Warnings about the settings, to print before the check starts. */
  readonly warnings: readonly string[];
  readonly ordinaryTsConfig: string | undefined;
  /** The command line that runs this check alone, for messages that suggest a flag. */
  readonly checkCommand: string;
  readonly maxWarnings: number;
  readonly workerSettings: WorkerSettings;
  readonly showsProgress: boolean;
  readonly watch: boolean;
  readonly poll: number | undefined;
}

/** Validates the settings and fills in defaults. Paths are resolved from the workspace root. */
export function normalizeGateOptions(
  request: ProgramRequest,
  settings: GateSettings,
  checkCommand = formatStandaloneCommand(request, settings),
): GateOptions {
  const { workspaceRoot } = request;
  const isOnGitHub = process.env['GITHUB_ACTIONS'] === 'true' && !settings.outputFile;
  const { format = isOnGitHub ? 'github' : 'text', maxWarnings } = settings;
  if (!isFormat(format)) {
    throw new UserError(
      'format',
      `"${format}" is not a format.`,
      `Use one of ${formatQuotedList(FORMATS)}.`,
    );
  }
  if (maxWarnings !== undefined && !(Number.isInteger(maxWarnings) && maxWarnings >= -1)) {
    throw new UserError(
      'maxWarnings',
      'this is not a count.',
      'Use a whole number, or -1 for no limit.',
    );
  }
  const { workers } = settings;
  if (
    workers !== undefined &&
    !(Number.isInteger(workers) && workers >= 1 && workers <= MAX_WORKERS)
  ) {
    throw new UserError(
      'workers',
      'this is not a number of workers.',
      `Use a whole number from 1 to ${MAX_WORKERS}.`,
    );
  }
  const shard = parseShard(settings);
  const resolveOptionalPath = (file: string | undefined): string | undefined =>
    file ? resolvePath(workspaceRoot, file) : undefined;
  const [baseline, outputFile] = [
    resolveOptionalPath(settings.baseline),
    resolveOptionalPath(settings.outputFile),
  ];
  if (outputFile !== undefined && [baseline, request.tsConfig].includes(outputFile)) {
    throw new UserError(
      'outputFile',
      `the report would overwrite ${getRelativePath(workspaceRoot, outputFile)}.`,
      'Name another file.',
    );
  }
  const { engine = 'typescript' } = settings;
  if (engine !== 'typescript' && engine !== 'native') {
    throw new UserError('engine', `"${engine}" is not an engine.`, 'Remove the option.');
  }
  const fix = parseFixOptions(settings);
  if (fix && (settings.watch || settings.updateBaseline)) {
    throw new UserError(
      'fix',
      'it cannot be combined with watch or updateBaseline.',
      'Run it on its own. It prunes the baseline by itself.',
    );
  }
  const { typesOnlySince } = settings;
  if (typesOnlySince !== undefined && (fix || settings.watch || shard)) {
    throw new UserError(
      'typesOnlySince',
      'it cannot be combined with a fix, watch or shard.',
      'Run it on its own.',
    );
  }
  const { plan = false } = settings;
  if (plan && (fix || settings.watch || shard)) {
    throw new UserError(
      'plan',
      'it cannot be combined with a fix, watch or shard.',
      'Run it on its own.',
    );
  }
  const specBaseline = resolveOptionalPath(settings.specBaseline);
  if (specBaseline !== undefined && [baseline, outputFile].includes(specBaseline)) {
    throw new UserError(
      'specBaseline',
      'another option names this file too.',
      'Give the specs a file of their own.',
    );
  }
  const checkedElsewhere = settings.ownFilesOnly
    ? describeOtherChecks(workspaceRoot, readNxWorkspace(workspaceRoot), request.tsConfig)
    : undefined;
  const specRequests = (settings.specTsConfigs ?? []).map((file) => ({
    workspaceRoot,
    tsConfig: resolvePath(workspaceRoot, file),
    skipsTemplates: true,
    checkedElsewhere,
  }));
  return {
    request: { ...request, ...(checkedElsewhere && { checkedElsewhere }), ...(shard && { shard }) },
    specs: { requests: specRequests, baseline: specBaseline },
    isCacheInput: settings.isCacheInput,
    workspaceRoot,
    fix,
    typesOnlySince,
    showsPlan: plan,
    needsCauses: plan || format === 'html' || settings.causes === true || settings.bugs === true,
    workerSettings: { workers },
    showsProgress: true,
    cacheFolder: shard ? undefined : resolveCacheFolder(workspaceRoot, settings.cache, process.env),
    warnings: [
      ...(engine === 'native' ? [NATIVE_ENGINE_WARNING] : []),
      ...(settings.alwaysUpdates && settings.updateBaseline ? [ALWAYS_UPDATES_WARNING] : []),
    ],
    ordinaryTsConfig: resolveOptionalPath(settings.ordinaryTsConfig),
    baseline,
    baselineAction: getBaselineAction(settings),
    accepts: createAcceptFilter(settings),
    failOnStaleBaseline: settings.failOnStaleBaseline ?? false,
    checkCommand,
    format,
    outputFile,
    showsBugs: settings.bugs ?? false,
    showsCauses: settings.causes ?? false,
    maxWarnings: maxWarnings === undefined || maxWarnings < 0 ? Infinity : maxWarnings,
    watch: settings.watch ?? false,
    poll: settings.poll,
  };
}

/**
 * Adapts the options for a check that runs beside a dev server or an editor: it leaves some cores
 * and memory free, and shows no progress.
 */
export function toBackgroundOptions(options: GateOptions, settings: WorkerSettings): GateOptions {
  const workerSettings = { ...options.workerSettings, sharesMachine: true, ...settings };
  return { ...options, workerSettings, showsProgress: false };
}

function getBaselineAction({
  baseline,
  updateBaseline,
  pruneBaseline,
  watch,
}: GateSettings): GateOptions['baselineAction'] {
  const action = updateBaseline ? 'update' : pruneBaseline ? 'prune' : undefined;
  if (updateBaseline && pruneBaseline) {
    throw new UserError(
      'updateBaseline',
      'it cannot be combined with pruneBaseline.',
      'Update to accept all findings, or prune to drop the fixed ones only.',
    );
  }
  if (action && !baseline) {
    throw new UserError(
      `${action}Baseline`,
      'no baseline is named.',
      'Set "baseline" to a file, such as strict-baseline.txt.',
    );
  }
  if (action && watch) {
    throw new UserError(
      `${action}Baseline`,
      'in watch mode it would record half-finished edits.',
      'Run it without --watch.',
    );
  }
  return action;
}

/** Parses the `shard` option. The user counts from 1, so `1/4` has the index 0. */
function parseShard(settings: GateSettings): Partition | undefined {
  const { shard, updateBaseline, pruneBaseline, watch } = settings;
  if (shard === undefined) {
    return undefined;
  }
  const [index = 0, count = 0] = /^(\d{1,3})\/(\d{1,3})$/.exec(shard)?.slice(1).map(Number) ?? [];
  if (index < 1 || index > count) {
    throw new UserError(
      'shard',
      `"${shard}" is not a shard.`,
      'Write it as 1/4, for the first of four.',
    );
  }
  if (updateBaseline || pruneBaseline || watch || parseFixOptions(settings)) {
    throw new UserError(
      'shard',
      'a shard sees too little to write a baseline, to fix or to watch.',
      'Run that without --shard.',
    );
  }
  return { index: index - 1, count };
}

function createAcceptFilter({
  acceptOnly = [],
  acceptPath = [],
  updateBaseline,
}: GateSettings): GateOptions['accepts'] {
  if (acceptOnly.length + acceptPath.length === 0) {
    return undefined;
  }
  if (!updateBaseline) {
    throw new UserError(
      acceptOnly.length > 0 ? 'acceptOnly' : 'acceptPath',
      'it only narrows an update of the baseline.',
      'Add --update-baseline.',
    );
  }
  return createFindingFilter(acceptOnly, acceptPath);
}

/** Returns the `npx ng-strict check` command line that runs this check without a builder. */
function formatStandaloneCommand(
  { workspaceRoot, tsConfig }: ProgramRequest,
  { baseline }: GateSettings,
): string {
  const project = quoteShellArgument(getRelativePath(workspaceRoot, tsConfig));
  return `npx ng-strict check -p ${project}${baseline ? ` --baseline ${quoteShellArgument(baseline)}` : ''}`;
}

function isFormat(name: string): name is Format {
  return (FORMATS as readonly string[]).includes(name);
}
