import { dirname } from 'node:path';
import { readNgStrictBuildId } from '../config/versions';
import { compareFindings } from '../model/finding';
import type { Partition } from '../model/request';
import type { CheckResult } from '../model/result';
import type { Verdict } from '../model/verdict';
import { preloadParsers } from '../ngtsc/toolchain';
import { uniqueBy } from '../util/collections';
import { hashContent } from '../util/hash';
import { getRelativePath, resolvePath } from '../util/files/paths';
import { readText } from '../util/files/text';
import { UserError } from '../util/user-error';
import { createProgramRequest } from '../workspace/program-request';
import { judgeAndRevise } from './apply-baseline';
import { type GateOptions, type GateSettings, normalizeGateOptions } from './options';
import { addSpecVerdict } from './specs';

/**
 * The data that a shard's JSON report holds for `ng-strict merge`. Only the build of ng-strict that
 * wrote it can read it.
 */
interface ShardReport extends Pick<Partition, 'index' | 'count'> {
  readonly tsConfig: string;
  readonly settings: GateSettings;
  readonly checkCommand: string;
  readonly result: CheckResult;
  readonly specs: readonly CheckResult[];
}

/** Hashes a report with this build of ng-strict, to detect an edited or incompatible report. */
const hashShardReport = (report: unknown): string =>
  hashContent(JSON.stringify([readNgStrictBuildId(), report]));

/** Creates the `shard` field of the JSON report: a `ShardReport` and its hash. */
export function createShardReport(
  options: GateOptions,
  { index, count }: Partition,
  result: CheckResult,
  specs: readonly CheckResult[],
): object {
  const toWorkspacePath = (file: string): string => getRelativePath(options.workspaceRoot, file);
  const settings: GateSettings = {
    baseline: options.baseline && toWorkspacePath(options.baseline),
    specBaseline: options.specs.baseline && toWorkspacePath(options.specs.baseline),
    specTsConfigs: options.specs.requests.map(({ tsConfig }) => toWorkspacePath(tsConfig)),
    failOnStaleBaseline: options.failOnStaleBaseline,
    maxWarnings: Number.isFinite(options.maxWarnings) ? options.maxWarnings : -1,
  };
  const { request, checkCommand } = options;
  const report: ShardReport = {
    index,
    count,
    tsConfig: toWorkspacePath(request.tsConfig),
    settings,
    checkCommand,
    result,
    specs,
  };
  return { seal: hashShardReport(report), report };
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
  const reports = files.map((file) => readShardReport(workspaceRoot, file));
  const [{ tsConfig, settings, checkCommand }] = reports as [ShardReport];
  const options = normalizeGateOptions(
    createProgramRequest(workspaceRoot, tsConfig),
    { ...settings, ...output },
    checkCommand,
  );
  const results = reports.map(({ result }) => result);
  const coverages = results.flatMap(({ coverage }) => coverage ?? []);
  const mergedResult: CheckResult = {
    // Every shard reports the same configuration errors. No other finding occurs in two shards.
    findings: uniqueBy(
      results.flatMap(({ findings }) => findings),
      (item) => JSON.stringify(item),
    ).sort(compareFindings),
    fileCount: results.reduce((sum, { fileCount }) => sum + fileCount, 0),
    incomplete: [
      ...new Set([
        ...findShardProblems(reports),
        ...results.flatMap(({ incomplete }) => incomplete),
      ]),
    ],
    notes: [...new Set(results.flatMap(({ notes = [] }) => notes))],
    ...(coverages[0] && {
      coverage: {
        ...coverages[0],
        shard: undefined,
        hidden: coverages.flatMap(({ hidden }) => hidden),
        unreported: coverages.flatMap(({ unreported }) => unreported),
        blindSpots: coverages.flatMap(({ blindSpots }) => blindSpots),
        topLevelNames: coverages.map(({ topLevelNames }) => topLevelNames).join(' '),
      },
    }),
  };
  await preloadParsers(dirname(options.request.tsConfig));
  const verdict = judgeAndRevise(mergedResult, options);
  return {
    verdict: addSpecVerdict(
      verdict,
      reports.flatMap(({ specs }) => specs),
      options,
    ),
    options,
  };
}

function readShardReport(workspaceRoot: string, file: string): ShardReport {
  const text = readText(resolvePath(workspaceRoot, file));
  const report = text === undefined ? undefined : parseShardReport(text);
  if (!report) {
    throw new UserError(
      file,
      text === undefined
        ? 'there is no such file.'
        : 'it is not the report of a shard, as this version of ng-strict wrote it.',
      'Run each shard with --shard i/n --format json --output-file <file>.',
    );
  }
  return report;
}

/** Returns the report in a text, if it is intact. It is far larger than any configuration file. */
function parseShardReport(text: string): ShardReport | undefined {
  try {
    const { shard } = JSON.parse(text) as { shard: { seal: string; report: ShardReport } };
    return shard.seal === hashShardReport(shard.report) ? shard.report : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Lists why the reports do not add up to one complete check: a shard is missing or repeated, or the
 * shards checked different code or used different settings.
 */
function findShardProblems(reports: readonly ShardReport[]): string[] {
  const [{ count }] = reports as [ShardReport];
  const distinctSetups = uniqueBy(reports, ({ count, tsConfig, settings, result: { coverage } }) =>
    JSON.stringify([
      count,
      tsConfig,
      settings,
      coverage?.shard?.digest,
      coverage?.strictness,
      coverage?.compilers,
    ]),
  );
  const missingOrRepeated = Array.from({ length: count }, (_, index) => {
    const { length } = reports.filter((report) => report.index === index);
    return length === 1
      ? []
      : `Shard ${index + 1}/${count} is ${length === 0 ? 'missing' : 'given twice'}.`;
  });
  return [
    ...(distinctSetups.length > 1
      ? ['The shards have not all checked the same code with the same settings.']
      : []),
    ...missingOrRepeated.flat(),
  ];
}
