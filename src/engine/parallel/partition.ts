import { dirname } from 'node:path';
import type * as ts from 'typescript';
import type { Share } from '../../model/request';
import type { Compilation } from '../../ngtsc/private-api/compilation';
import { decoratedClasses, templateUrlOf } from '../../ngtsc/syntax';
import { packageScopes } from '../../side-effects/package-scope';
import { groupBy } from '../../util/collections';
import { digestOf } from '../../util/digest';
import { isInNodeModules, relativePath } from '../../util/files/paths';
import { compareText } from '../../util/words';
import type { Run } from '../run';

/** Checking one character of a template costs about as much as this many of TypeScript. */
const TEMPLATE_WEIGHT = 2;

/** The files of a program that one worker checks. */
export interface Division {
  /** The source files, in the order of the program. */
  readonly files: ReadonlySet<string>;
  /**
   * The sources and templates of this shard and of the other shards, and a hash of the code that
   * all shards must agree on. It is set only if the request has a shard.
   */
  readonly shard?: {
    readonly own: ReadonlySet<string>;
    readonly others: ReadonlySet<string>;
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
export function divide(
  { request, state }: Run,
  share: Share,
  program: Compilation,
  resourcesOf = (file: ts.SourceFile): string[] => program.resourcesOf(file),
): Division {
  const nameOf = (file: string): string => relativePath(request.workspaceRoot, file);
  const templatesOf = (file: ts.SourceFile): string[] =>
    file.isDeclarationFile || request.skipsTemplates
      ? []
      : resourcesOf(file).filter((name) => /\.(html?|svg)$/i.test(name));
  const { skipLibCheck } = program.original.getCompilerOptions();
  const sizeOf = (file: ts.SourceFile): number =>
    file.isDeclarationFile && skipLibCheck
      ? 0
      : templatesOf(file).reduce(
          (sum, name) => sum + TEMPLATE_WEIGHT * (state.inputs.read(name)?.length ?? 0),
          file.text.length,
        );
  // Components with the same template file share its suppression comments, so they stay together.
  const groupOf = (file: ts.SourceFile): string => nameOf(templatesOf(file)[0] ?? file.fileName);

  const all = program.files();
  const inShard = request.shard ? shareOf(all, request.shard, groupOf, sizeOf) : all;
  const own = shareOf(inShard, share, groupOf, measured(all, share, sizeOf));
  const isOwn = new Set(own);
  const namesIn = (files: readonly ts.SourceFile[]): string[] =>
    files
      .filter(({ fileName }) => !isInNodeModules(fileName))
      .flatMap((file) => [file.fileName, ...templatesOf(file)]);
  const mine = new Set(namesIn(inShard).map(nameOf));
  return {
    files: new Set(all.filter((file) => isOwn.has(file)).map(({ fileName }) => fileName)),
    ...(request.shard && {
      shard: {
        own: mine,
        others: new Set(
          namesIn(all)
            .map(nameOf)
            .filter((name) => !mine.has(name)),
        ),
        digest: digestOf(
          JSON.stringify(
            namesIn(all)
              .map((file) => [nameOf(file), state.inputs.digest(file)])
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
export function othersAtAGlance(
  run: Run,
  share: Share,
  program: Compilation,
  host: ts.CompilerHost,
): Set<string> {
  const { request, config } = run;
  const { ts } = program.toolchain;
  const sources = program.files().filter(({ isDeclarationFile }) => !isDeclarationFile);
  const scopeOf = packageScopes(request.workspaceRoot, (file) => host.readFile(file));
  const needsAll =
    // In a library, the imports that one template needs can create a cycle for another template.
    config.options.compilationMode === 'partial' ||
    (share.index === 0 && sources.some(({ fileName }) => scopeOf(fileName)?.drops(fileName)));
  const named = (file: ts.SourceFile): string[] =>
    decoratedClasses(ts, file).flatMap((component) => templateUrlOf(ts, component) ?? []);
  const own = needsAll ? undefined : divide(run, share, program, named).files;
  return new Set(
    sources.map(({ fileName }) => fileName).filter((name) => own?.has(name) === false),
  );
}

/**
 * Returns a function that estimates how long a file takes to check. It uses the time from an
 * earlier run, or the file's size if the file is new.
 */
function measured(
  all: readonly ts.SourceFile[],
  { costs = {} }: Share,
  sizeOf: (file: ts.SourceFile) => number,
): (file: ts.SourceFile) => number {
  const known = all.filter(({ fileName }) => fileName in costs);
  const total = (valueOf: (file: ts.SourceFile) => number): number =>
    known.reduce((sum, file) => sum + valueOf(file), 1);
  const rate = total(({ fileName }) => costs[fileName] ?? 0) / total(sizeOf);
  return (file) => costs[file.fileName] ?? sizeOf(file) * rate;
}

/**
 * Sorts the files by path, splits them into ranges of equal cost, and returns the partition's
 * range. Files that are close together tend to use the same types, so they stay together.
 */
function shareOf(
  files: readonly ts.SourceFile[],
  { index, count }: Share,
  groupOf: (file: ts.SourceFile) => string,
  costOf: (file: ts.SourceFile) => number,
): ts.SourceFile[] {
  const groups = [...groupBy(files, groupOf)]
    .sort(([a], [b]) => compareText(dirname(a), dirname(b)) || compareText(a, b))
    .map(([, group]) => ({ group, cost: group.reduce((sum, file) => sum + costOf(file), 0) }));
  const total = groups.reduce((sum, { cost }) => sum + cost, 0);
  let before = 0;
  return groups.flatMap(({ group, cost }) => {
    const middle = (before += cost) - cost / 2;
    return Math.min(count - 1, Math.floor((count * middle) / (total || 1))) === index ? group : [];
  });
}
