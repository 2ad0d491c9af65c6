import { dirname } from 'node:path';
import type * as ts from 'typescript';
import type { Partition } from '../../model/request';
import type { Compilation } from '../../ngtsc/private-api/compilation';
import { listDecoratedClasses, resolveTemplateUrl } from '../../ngtsc/syntax';
import { createPackageScopeFinder } from '../../side-effects/package-scope';
import { groupBy } from '../../util/collections';
import { hashContent } from '../../util/hash';
import { isInNodeModules, getRelativePath } from '../../util/files/paths';
import { compareText } from '../../util/words';
import type { Run } from '../run';

/** Checking one character of a template costs about as much as this many of TypeScript. */
const TEMPLATE_WEIGHT = 2;

/** The files of a program that one worker checks. */
export interface PartitionFiles {
  /** The source files, in the order of the program. */
  readonly files: ReadonlySet<string>;
  /**
   * The sources and templates of this shard and of the other shards, and a hash of the code that
   * all shards must agree on. It is set only if the request has a shard.
   */
  readonly shard?: {
    readonly ownFiles: ReadonlySet<string>;
    readonly otherFiles: ReadonlySet<string>;
    readonly digest: string;
  };
}

/**
 * Selects one worker's files. It splits the program by shard, in the same way on every machine, and
 * then splits the shard by worker.
 *
 * @param getResources Lists a file's templates. The default asks Angular, which has to analyse the
 * program first.
 */
export function selectPartitionFiles(
  { request, state }: Run,
  partition: Partition,
  program: Compilation,
  getResources = (file: ts.SourceFile): string[] => program.listResources(file),
): PartitionFiles {
  const toRelativePath = (file: string): string => getRelativePath(request.workspaceRoot, file);
  const listTemplates = (file: ts.SourceFile): string[] =>
    file.isDeclarationFile || request.skipsTemplates
      ? []
      : getResources(file).filter((name) => /\.(html?|svg)$/i.test(name));
  const { skipLibCheck } = program.original.getCompilerOptions();
  const getSize = (file: ts.SourceFile): number =>
    file.isDeclarationFile && skipLibCheck
      ? 0
      : listTemplates(file).reduce(
          (sum, name) => sum + TEMPLATE_WEIGHT * (state.inputs.read(name)?.length ?? 0),
          file.text.length,
        );
  // Components with the same template file share its suppression comments, so they stay together.
  const getGroupKey = (file: ts.SourceFile): string =>
    toRelativePath(listTemplates(file)[0] ?? file.fileName);

  const all = program.listFiles();
  const inShard = request.shard ? slicePartition(all, request.shard, getGroupKey, getSize) : all;
  const ownFiles = slicePartition(
    inShard,
    partition,
    getGroupKey,
    createCostEstimator(all, partition, getSize),
  );
  const ownFileSet = new Set(ownFiles);
  const listSourcesAndTemplates = (files: readonly ts.SourceFile[]): string[] =>
    files
      .filter(({ fileName }) => !isInNodeModules(fileName))
      .flatMap((file) => [file.fileName, ...listTemplates(file)]);
  const shardFiles = new Set(listSourcesAndTemplates(inShard).map(toRelativePath));
  return {
    files: new Set(all.filter((file) => ownFileSet.has(file)).map(({ fileName }) => fileName)),
    ...(request.shard && {
      shard: {
        ownFiles: shardFiles,
        otherFiles: new Set(
          listSourcesAndTemplates(all)
            .map(toRelativePath)
            .filter((name) => !shardFiles.has(name)),
        ),
        digest: hashContent(
          JSON.stringify(
            listSourcesAndTemplates(all)
              .map((file) => [toRelativePath(file), state.inputs.hash(file)])
              .sort(),
          ),
        ),
      },
    }),
  };
}

/**
 * Guesses which source files are in other partitions, from the `templateUrl`s in their text.
 * Angular can skip the template analysis for these files. Returns no files if this run needs the
 * code that Angular emits for all of them.
 */
export function guessOtherPartitionsSources(
  run: Run,
  partition: Partition,
  program: Compilation,
  host: ts.CompilerHost,
): Set<string> {
  const { request, config } = run;
  const { ts } = program.toolchain;
  const sources = program.listFiles().filter(({ isDeclarationFile }) => !isDeclarationFile);
  const findPackageScope = createPackageScopeFinder(request.workspaceRoot, (file) =>
    host.readFile(file),
  );
  const needsAll =
    // In a library, the imports that one template needs can create a cycle for another template.
    config.options.compilationMode === 'partial' ||
    (partition.index === 0 &&
      sources.some(({ fileName }) => findPackageScope(fileName)?.allowsDropping(fileName)));
  const listTemplateUrls = (file: ts.SourceFile): string[] =>
    listDecoratedClasses(ts, file).flatMap((component) => resolveTemplateUrl(ts, component) ?? []);
  const ownFiles = needsAll
    ? undefined
    : selectPartitionFiles(run, partition, program, listTemplateUrls).files;
  return new Set(
    sources.map(({ fileName }) => fileName).filter((name) => ownFiles?.has(name) === false),
  );
}

/**
 * Returns a function that estimates how long a file takes to check. It uses the time from an
 * earlier run, or the file's size if the file is new.
 */
function createCostEstimator(
  all: readonly ts.SourceFile[],
  { costs = {} }: Partition,
  getSize: (file: ts.SourceFile) => number,
): (file: ts.SourceFile) => number {
  const known = all.filter(({ fileName }) => fileName in costs);
  const sumKnown = (getValue: (file: ts.SourceFile) => number): number =>
    known.reduce((sum, file) => sum + getValue(file), 1);
  const rate = sumKnown(({ fileName }) => costs[fileName] ?? 0) / sumKnown(getSize);
  return (file) => costs[file.fileName] ?? getSize(file) * rate;
}

/**
 * Sorts the files by path, splits them into ranges of equal cost, and returns the partition's
 * range. Files that are close together tend to use the same types, so they stay together.
 */
function slicePartition(
  files: readonly ts.SourceFile[],
  { index, count }: Partition,
  getGroupKey: (file: ts.SourceFile) => string,
  getCost: (file: ts.SourceFile) => number,
): ts.SourceFile[] {
  const groups = [...groupBy(files, getGroupKey)]
    .sort(([a], [b]) => compareText(dirname(a), dirname(b)) || compareText(a, b))
    .map(([, group]) => ({ group, cost: group.reduce((sum, file) => sum + getCost(file), 0) }));
  const total = groups.reduce((sum, { cost }) => sum + cost, 0);
  let costSoFar = 0;
  return groups.flatMap(({ group, cost }) => {
    const middle = (costSoFar += cost) - cost / 2;
    return Math.min(count - 1, Math.floor((count * middle) / (total || 1))) === index ? group : [];
  });
}
