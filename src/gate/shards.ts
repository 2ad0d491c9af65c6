import { dirname } from 'node:path';
import { ownBuild } from '../config/versions';
import { compareFindings } from '../model/finding';
import type { Share } from '../model/request';
import type { CheckResult } from '../model/result';
import type { Verdict } from '../model/verdict';
import { preloadParsers } from '../ngtsc/toolchain';
import { uniqueBy } from '../util/collections';
import { digestOf } from '../util/digest';
import { relativePath, resolvePath } from '../util/files/paths';
import { readText } from '../util/files/text';
import { parseJsonObject } from '../util/json/parse';
import { objectAt } from '../util/json/value';
import { UserError } from '../util/user-error';
import { programRequest } from '../workspace/program-request';
import { judgeAndRevise } from './baseline-keeper';
import { type GateOptions, type GateSettings, normalizeGateOptions } from './options';
import { withSpecs } from './specs';

/**
 * The data that a shard's JSON report holds for `ng-strict merge`. Only the build of ng-strict that
 * wrote it can read it.
 */
interface ShardReport extends Pick<Share, 'index' | 'count'> {
  readonly tsConfig: string;
  readonly settings: GateSettings;
  readonly checkCommand: string;
  readonly result: CheckResult;
  readonly specs: readonly CheckResult[];
}

/** Hashes a report with this build of ng-strict, to detect an edited or incompatible report. */
const sealOf = (report: unknown): string => digestOf(JSON.stringify([ownBuild(), report]));

/** Creates the `shard` field of the JSON report: a `ShardReport` and its hash. */
export function shardReportOf(
  options: GateOptions,
  { index, count }: Share,
  result: CheckResult,
  specs: readonly CheckResult[],
): object {
  const nameOf = (file: string): string => relativePath(options.workspaceRoot, file);
  const settings: GateSettings = {
    baseline: options.baseline && nameOf(options.baseline),
    specBaseline: options.specs.baseline && nameOf(options.specs.baseline),
    specTsConfigs: options.specs.requests.map(({ tsConfig }) => nameOf(tsConfig)),
    failOnStaleBaseline: options.failOnStaleBaseline,
    maxWarnings: Number.isFinite(options.maxWarnings) ? options.maxWarnings : -1,
  };
  const { request, checkCommand } = options;
  const report: ShardReport = {
    index,
    count,
    tsConfig: nameOf(request.tsConfig),
    settings,
    checkCommand,
    result,
    specs,
  };
  return { seal: sealOf(report), report };
}

/**
 * Judges the reports of all shards as one check of the whole program would be judged.
 *
 * @param output The options that say where the report goes.
 */
export async function mergeShards(
  workspaceRoot: string,
  files: readonly string[],
  output: GateSettings,
): Promise<{ verdict: Verdict; options: GateOptions }> {
  const reports = files.map((file) => readReport(workspaceRoot, file));
  const [{ tsConfig, settings, checkCommand }] = reports as [ShardReport];
  const options = normalizeGateOptions(
    programRequest(workspaceRoot, tsConfig),
    { ...settings, ...output },
    checkCommand,
  );
  const results = reports.map(({ result }) => result);
  const coverages = results.flatMap(({ coverage }) => coverage ?? []);
  const whole: CheckResult = {
    // Every shard reports the same configuration errors. No other finding occurs in two shards.
    findings: uniqueBy(
      results.flatMap(({ findings }) => findings),
      (item) => JSON.stringify(item),
    ).sort(compareFindings),
    fileCount: results.reduce((sum, { fileCount }) => sum + fileCount, 0),
    incomplete: [
      ...new Set([...faultsIn(reports), ...results.flatMap(({ incomplete }) => incomplete)]),
    ],
    notes: [...new Set(results.flatMap(({ notes = [] }) => notes))],
    ...(coverages[0] && {
      coverage: {
        ...coverages[0],
        shard: undefined,
        hidden: coverages.flatMap(({ hidden }) => hidden),
        blindSpots: coverages.flatMap(({ blindSpots }) => blindSpots),
        topLevelNames: coverages.map(({ topLevelNames }) => topLevelNames).join(' '),
      },
    }),
  };
  await preloadParsers(dirname(options.request.tsConfig));
  const verdict = judgeAndRevise(whole, options);
  return {
    verdict: withSpecs(
      verdict,
      reports.flatMap(({ specs }) => specs),
      options,
    ),
    options,
  };
}

function readReport(workspaceRoot: string, file: string): ShardReport {
  const text = readText(resolvePath(workspaceRoot, file));
  const { seal, report } = objectAt(text === undefined ? {} : parseJsonObject(text, file), 'shard');
  if (seal !== sealOf(report)) {
    throw new UserError(
      file,
      text === undefined
        ? 'there is no such file.'
        : 'it is not the report of a shard, as this version of ng-strict wrote it.',
      'Run each shard with --shard i/n --format json --output-file <file>.',
    );
  }
  return report as unknown as ShardReport;
}

/**
 * Lists why the reports do not add up to one complete check: a shard is missing or repeated, or the
 * shards checked different code or used different settings.
 */
function faultsIn(reports: readonly ShardReport[]): string[] {
  const [{ count }] = reports as [ShardReport];
  const kinds = uniqueBy(reports, ({ count, tsConfig, settings, result: { coverage } }) =>
    JSON.stringify([
      count,
      tsConfig,
      settings,
      coverage?.shard?.digest,
      coverage?.strictness,
      coverage?.compilers,
    ]),
  );
  const faults = Array.from({ length: count }, (_, index) => {
    const { length } = reports.filter((report) => report.index === index);
    return length === 1
      ? []
      : `Shard ${index + 1}/${count} is ${length === 0 ? 'missing' : 'given twice'}.`;
  });
  return [
    ...(kinds.length > 1
      ? ['The shards have not all checked the same code with the same settings.']
      : []),
    ...faults.flat(),
  ];
}
