import type * as ts from 'typescript';
import type { Renderings, Retyped } from '../../model/check';
import { groupBy, lazy, uniqueBy } from '../../util/collections';
import { insertAt, spliceAll } from '../../util/files/splice';
import { Compilation } from '../../ngtsc/private-api/compilation';
import { presentParts } from '../types';
import type { FileSpan } from '../../ngtsc/span';
import { isAccess, isAmbientFile, nodeCovering, unwrapped } from '../../ngtsc/syntax';
import type { Ts } from '../../ngtsc/toolchain';
import { writtenType } from '../written-type';
import { type GeneratedCode, spanOfGenerated } from '../../ngtsc/template/generated-code';
import { HELPERS, type Rounds, roundsOf } from './retype-code';

/**
 * TypeScript errors to ignore. Angular ignores the first four too. The others report comparisons
 * and conditions with a fixed result, or unreachable code. They come from types that are narrower
 * than the author meant, as when the only outlet passes `true`.
 */
const IGNORED = new Set([
  2695, 6133, 6199, 7006, 2367, 2678, 2774, 2801, 2869, 2871, 2872, 2873, 7027,
]);

/** The templates of a component to retype, and the component's generated type-check code. */
export interface Retyping {
  readonly index: GeneratedCode;
  readonly component: ts.ClassDeclaration;
  readonly renderings: Renderings;
}

interface Job extends Retyping {
  readonly callbacks: ((result: Retyped) => void)[];
}

/** The copies of a type-check block for one request, with the file and id that locate them. */
interface Copies {
  readonly file: string;
  readonly id: number;
  readonly rounds: Rounds;
}

const NOTHING: Retyped = { errors: [], typeOf: () => undefined };

/**
 * Type-checks copies of type-check blocks in which the template variables have types. Copies for
 * the requests passed to `prepare` are added to the main program. All other requests share one
 * small additional program.
 */
export class Retyper {
  private readonly jobs = new Map<Renderings, Job>();
  private readonly copies = new Map<string, Copies>();
  private readonly ts: Ts;

  constructor(
    private readonly program: Compilation,
    private readonly createHost: () => ts.CompilerHost,
  ) {
    this.ts = program.toolchain.ts;
  }

  /**
   * Adds the copies for these requests to the main program. Call it before the program has a type
   * checker, because changing the code would discard that checker.
   */
  prepare(all: readonly Retyping[]): void {
    const texts = this.withCopies(
      all.filter(({ index }) => this.program.isGenerated(index.section.getSourceFile())),
    );
    if (texts.size > 0 && !this.program.replaceGenerated(texts)) {
      this.copies.clear();
    }
  }

  /** Queues templates for retyping. `run` passes the result to the callback. */
  add(
    index: GeneratedCode | undefined,
    component: ts.ClassDeclaration,
    renderings: Renderings,
    then: (result: Retyped) => void,
  ): void {
    if (!index || renderings.size === 0) {
      then(NOTHING);
      return;
    }
    const job = this.jobs.get(renderings) ?? { index, component, renderings, callbacks: [] };
    job.callbacks.push(then);
    this.jobs.set(renderings, job);
  }

  run(): void {
    const jobs = [...this.jobs.values()];
    const late = new Set(jobs.filter((job) => !this.copies.has(keyOf(job))));
    const sources = [...this.withCopies([...late])].map(
      ([{ fileName, languageVersion, impliedNodeFormat }, text]) =>
        this.ts.createSourceFile(fileName, text, { languageVersion, impliedNodeFormat }),
    );
    const second = lazy(() => this.programWith(sources));
    for (const job of jobs) {
      const { file, id, rounds } = this.copies.get(keyOf(job)) as Copies;
      const program = late.has(job) ? second() : this.program.current;
      const source = program.getSourceFile(file) as ts.SourceFile;
      const diagnostics = program
        .getSemanticDiagnostics(source)
        .filter(({ code }) => !IGNORED.has(code));
      const result = this.resultOf(program, source, diagnostics, job, id, rounds);
      job.callbacks.forEach((then) => then(result));
    }
  }

  /**
   * Returns the new text of each generated file, in which a function with the copies follows each
   * type-check block. Angular does not report errors from these functions.
   */
  private withCopies(all: readonly Retyping[]): Map<ts.SourceFile, string> {
    const byFile = groupBy(uniqueBy(all, keyOf), ({ index }) => index.section.getSourceFile());
    return new Map(
      [...byFile].map(([file, own]) => {
        const splices = own.map((item) => {
          const { section } = item.index;
          const block = section.parent.parent as ts.FunctionDeclaration & { name: ts.Identifier };
          const [id, rounds] = [this.copies.size, roundsOf(this.ts, item.index, item.renderings)];
          this.copies.set(keyOf(item), { file: file.fileName, id, rounds });
          const text = [...rounds.copies, '']
            .map((copy, round) => markOf(id, round) + copy)
            .join('');
          const changes = [
            { start: block.name.getStart(), end: block.name.end, text: `_ngsBlock${id}` },
            { start: section.getStart(), end: section.end, text },
          ];
          return insertAt(
            block.end,
            `\n${spliceAll(file.text, changes, block.getStart(), block.end)}`,
          );
        });
        return [file, spliceAll(file.text, splices) + (file.text.endsWith(HELPERS) ? '' : HELPERS)];
      }),
    );
  }

  private programWith(sources: readonly ts.SourceFile[]): ts.Program {
    const host = this.createHost();
    const read = host.getSourceFile.bind(host);
    const own = new Map(sources.map((source) => [source.fileName, source]));
    host.getSourceFile = (name, ...rest) => own.get(name) ?? read(name, ...rest);
    const globals = this.program.current
      .getSourceFiles()
      .filter(
        (file) =>
          !this.program.current.isSourceFileDefaultLibrary(file) && isAmbientFile(this.ts, file),
      );
    return this.ts.createProgram(
      [...globals.map(({ fileName }) => fileName), ...own.keys()],
      this.program.current.getCompilerOptions(),
      host,
    );
  }

  private resultOf(
    program: ts.Program,
    source: ts.SourceFile,
    diagnostics: readonly ts.Diagnostic[],
    job: Job,
    id: number,
    { copies, names }: Rounds,
  ): Retyped {
    const { ts } = this;
    const hasSeveralOutlets = [...job.renderings.values()].some(
      (outlets) => outlets.length > 1 || outlets[0]?.isRows,
    );
    const startOf = (round: number): number => source.text.indexOf(markOf(id, round));
    const errorsIn = (round: number): (Retyped['errors'][number] & { key: string })[] => {
      const [from, to] = [startOf(round), startOf(round + 1)];
      return diagnostics.flatMap(({ start = -1, code, messageText }) => {
        const span = from <= start && start < to ? spanOfGenerated(ts, source, start) : undefined;
        const template =
          span &&
          [...job.renderings.keys()].findLast(
            (item) => item.start <= span.start && span.end <= item.end,
          );
        const message = ts.flattenDiagnosticMessageText(messageText, '\n');
        const isExcused =
          /\bnever\b/.test(message) ||
          (hasSeveralOutlets &&
            isOnlyInSome(ts, program, { file: source, start, end: start + 1 }, code));
        return template && !isExcused
          ? { ...span, template, message, key: `${span.start}:${span.end}:${code}` }
          : [];
      });
    };
    // The first copy has only Angular's own types, so retyping did not cause its errors.
    const known = new Set(errorsIn(0).map(({ key }) => key));
    const last = copies.length - 1;
    return {
      errors: uniqueBy(
        errorsIn(last).filter(({ key }) => !known.has(key)),
        ({ key }) => key,
      ),
      typeOf: (variable) => {
        const offset = source.text.indexOf(
          `var ${names.get(variable.start) ?? '?'} `,
          startOf(last),
        );
        if (offset < 0) {
          return undefined;
        }
        const checker = program.getTypeChecker();
        const type = checker.getTypeAtLocation(
          nodeCovering(ts, { file: source, start: offset + 4, end: offset + 5 }),
        );
        return type.flags & ts.TypeFlags.Any
          ? undefined
          : writtenType(ts, checker, type, job.component);
      },
    };
  }
}

/**
 * Whether an error is about a property that only some members of a union have. If outlets pass
 * different objects, that is what an optional property looks like.
 */
function isOnlyInSome(ts: Ts, program: ts.Program, span: FileSpan, code: number): boolean {
  // The codes for "property does not exist" and "cannot be used to index type".
  const access = [2339, 2551, 7053].includes(code)
    ? ts.findAncestor(nodeCovering(ts, span), (node) => isAccess(ts, node))
    : undefined;
  if (!access) {
    return false;
  }
  const checker = program.getTypeChecker();
  const key = 'name' in access ? access.name : unwrapped(ts, access.argumentExpression);
  const parts = presentParts({ ts, checker }, checker.getTypeAtLocation(access.expression));
  const name = 'name' in access || ts.isStringLiteralLike(key) ? (key as ts.Identifier).text : '';
  return (
    parts.every(({ flags }) => flags & ts.TypeFlags.StructuredType) &&
    parts.some((part) => part.getProperty(name))
  );
}

/** Returns the comment that marks the start of a copy in the generated file. */
function markOf(id: number, round: number): string {
  return `\n// round ${id}.${round}\n`;
}

/**
 * Returns a key that is equal for the same templates and outlets, even if their nodes come from
 * separate conversions of the markup.
 */
function keyOf({ component, renderings }: Retyping): string {
  const places = [...renderings].map(([{ start }, all]) => [
    start,
    all.map(({ outlet, context, isRows }) => [outlet.start, context?.start, isRows]),
  ]);
  return JSON.stringify([component.getSourceFile().fileName, component.pos, places]);
}
