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

/** A character of a template costs about as much as this many of a source. */
const TEMPLATE_WEIGHT = 2;

/** The files of a program that are one worker's to answer for. */
export interface Division {
  /** In the order of the program. */
  readonly files: ReadonlySet<string>;
  /** For a shard: its sources and templates, those of the others, and what all must agree on. */
  readonly shard?: {
    readonly own: ReadonlySet<string>;
    readonly others: ReadonlySet<string>;
    readonly digest: string;
  };
}

/**
 * Divides by shard, the same on every machine, and then by worker.
 *
 * @param resourcesOf Stands in for Angular, which has to analyse the program to tell.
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
  // Components that share a template share its comments, so they stay together.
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
 * The sources that look to be in other shares, going by the templates that they name. Angular can
 * skim those, unless something in this run asks what it emits for them.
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
    // In a library, the imports that one template needs can make a cycle for another.
    config.options.compilationMode === 'partial' ||
    (share.index === 0 && sources.some(({ fileName }) => scopeOf(fileName)?.drops(fileName)));
  const named = (file: ts.SourceFile): string[] =>
    decoratedClasses(ts, file).flatMap((component) => templateUrlOf(ts, component) ?? []);
  const own = needsAll ? undefined : divide(run, share, program, named).files;
  return new Set(
    sources.map(({ fileName }) => fileName).filter((name) => own?.has(name) === false),
  );
}

/** The time that each file took in an earlier run. A new one is estimated from its size. */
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

/** Cuts the files, in the order of their names, into runs of equal cost. Neighbours share types. */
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
