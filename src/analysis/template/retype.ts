import type * as ts from 'typescript';
import type { Renderings, Retyped } from '../../model/check';
import { groupBy, computeLazily, uniqueBy } from '../../util/collections';
import { insertAt, spliceAll } from '../../util/files/splice';
import { Compilation } from '../../ngtsc/private-api/compilation';
import { getNonNullishMembers } from '../types';
import type { FileSpan } from '../../ngtsc/span';
import { isAccess, isAmbientFile, findCoveringNode, unwrapExpression } from '../../ngtsc/syntax';
import type { Ts } from '../../ngtsc/toolchain';
import { formatTypeAt } from '../format-type';
import { type GeneratedCode, findTemplateSpan } from '../../ngtsc/template/generated-code';
import { RETYPE_HELPERS, type RetypeRounds, createRetypeRounds } from './retype-code';

/**
 * TypeScript errors to ignore. Angular ignores the first four too. The others report comparisons
 * and conditions with a fixed result, or unreachable code. They come from types that are narrower
 * than the author meant, as when the only outlet passes `true`.
 */
const IGNORED_CODES = new Set([
  2695, 6133, 6199, 7006, 2367, 2678, 2774, 2801, 2869, 2871, 2872, 2873, 7027,
]);

/** The templates of a component to retype, and the component's generated type-check code. */
export interface RetypeRequest {
  readonly generatedCode: GeneratedCode;
  readonly component: ts.ClassDeclaration;
  readonly renderings: Renderings;
}

interface RetypeJob extends RetypeRequest {
  readonly callbacks: ((result: Retyped) => void)[];
}

/** The copies of a type-check block for one request, with the file and id that locate them. */
interface PlacedCopies {
  readonly file: string;
  readonly id: number;
  readonly rounds: RetypeRounds;
}

const EMPTY_RESULT: Retyped = { errors: [], typeOf: () => undefined };

/**
 * Type-checks copies of type-check blocks in which the template variables have types. Copies for
 * the requests passed to `prepare` are added to the main program. All other requests share one
 * small additional program.
 */
export class Retyper {
  private readonly jobs = new Map<Renderings, RetypeJob>();
  private readonly copies = new Map<string, PlacedCopies>();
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
  prepare(requests: readonly RetypeRequest[]): void {
    const texts = this.insertCopies(
      requests.filter(({ generatedCode }) =>
        this.program.isGenerated(generatedCode.section.getSourceFile()),
      ),
    );
    if (texts.size > 0 && !this.program.replaceGenerated(texts)) {
      this.copies.clear();
    }
  }

  /** Queues templates for retyping. `run` passes the result to the callback. */
  add(
    generatedCode: GeneratedCode | undefined,
    component: ts.ClassDeclaration,
    renderings: Renderings,
    callback: (result: Retyped) => void,
  ): void {
    if (!generatedCode || renderings.size === 0) {
      callback(EMPTY_RESULT);
      return;
    }
    const job = this.jobs.get(renderings) ?? {
      generatedCode,
      component,
      renderings,
      callbacks: [],
    };
    job.callbacks.push(callback);
    this.jobs.set(renderings, job);
  }

  run(): void {
    const jobs = [...this.jobs.values()];
    const unpreparedJobs = new Set(jobs.filter((job) => !this.copies.has(getRequestKey(job))));
    const sources = [...this.insertCopies([...unpreparedJobs])].map(
      ([{ fileName, languageVersion, impliedNodeFormat }, text]) =>
        this.ts.createSourceFile(fileName, text, { languageVersion, impliedNodeFormat }),
    );
    const getExtraProgram = computeLazily(() => this.createProgramWith(sources));
    for (const job of jobs) {
      const { file, id, rounds } = this.copies.get(getRequestKey(job)) as PlacedCopies;
      const program = unpreparedJobs.has(job) ? getExtraProgram() : this.program.current;
      const source = program.getSourceFile(file) as ts.SourceFile;
      const diagnostics = program
        .getSemanticDiagnostics(source)
        .filter(({ code }) => !IGNORED_CODES.has(code));
      const result = this.createResult(program, source, diagnostics, job, id, rounds);
      job.callbacks.forEach((callback) => callback(result));
    }
  }

  /**
   * Returns the new text of each generated file, in which a function with the copies follows each
   * type-check block. Angular does not report errors from these functions.
   */
  private insertCopies(requests: readonly RetypeRequest[]): Map<ts.SourceFile, string> {
    const byFile = groupBy(uniqueBy(requests, getRequestKey), ({ generatedCode }) =>
      generatedCode.section.getSourceFile(),
    );
    return new Map(
      [...byFile].map(([file, fileRequests]) => {
        const splices = fileRequests.map((item) => {
          const { section } = item.generatedCode;
          const block = section.parent.parent as ts.FunctionDeclaration & { name: ts.Identifier };
          const [id, rounds] = [
            this.copies.size,
            createRetypeRounds(this.ts, item.generatedCode, item.renderings),
          ];
          this.copies.set(getRequestKey(item), { file: file.fileName, id, rounds });
          const text = [...rounds.copies, '']
            .map((copy, round) => formatRoundMarker(id, round) + copy)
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
        return [
          file,
          spliceAll(file.text, splices) +
            (file.text.endsWith(RETYPE_HELPERS) ? '' : RETYPE_HELPERS),
        ];
      }),
    );
  }

  private createProgramWith(sources: readonly ts.SourceFile[]): ts.Program {
    const host = this.createHost();
    const read = host.getSourceFile.bind(host);
    const sourcesByName = new Map(sources.map((source) => [source.fileName, source]));
    host.getSourceFile = (name, ...rest) => sourcesByName.get(name) ?? read(name, ...rest);
    const globals = this.program.current
      .getSourceFiles()
      .filter(
        (file) =>
          !this.program.current.isSourceFileDefaultLibrary(file) && isAmbientFile(this.ts, file),
      );
    return this.ts.createProgram(
      [...globals.map(({ fileName }) => fileName), ...sourcesByName.keys()],
      this.program.current.getCompilerOptions(),
      host,
    );
  }

  private createResult(
    program: ts.Program,
    source: ts.SourceFile,
    diagnostics: readonly ts.Diagnostic[],
    job: RetypeJob,
    id: number,
    { copies, names }: RetypeRounds,
  ): Retyped {
    const { ts } = this;
    const hasSeveralOutlets = [...job.renderings.values()].some(
      (outlets) => outlets.length > 1 || outlets[0]?.isRows,
    );
    const findRoundStart = (round: number): number =>
      source.text.indexOf(formatRoundMarker(id, round));
    const listRoundErrors = (round: number): (Retyped['errors'][number] & { key: string })[] => {
      const [from, to] = [findRoundStart(round), findRoundStart(round + 1)];
      return diagnostics.flatMap(({ start = -1, code, messageText }) => {
        const span = from <= start && start < to ? findTemplateSpan(ts, source, start) : undefined;
        const template =
          span &&
          [...job.renderings.keys()].findLast(
            (item) => item.start <= span.start && span.end <= item.end,
          );
        const message = ts.flattenDiagnosticMessageText(messageText, '\n');
        const isFalsePositive =
          /\bnever\b/.test(message) ||
          (hasSeveralOutlets &&
            isPropertyOfSomeMembers(ts, program, { file: source, start, end: start + 1 }, code));
        return template && !isFalsePositive
          ? { ...span, template, message, key: `${span.start}:${span.end}:${code}` }
          : [];
      });
    };
    // The first copy has only Angular's own types, so retyping did not cause its errors.
    const originalErrors = new Set(listRoundErrors(0).map(({ key }) => key));
    const last = copies.length - 1;
    return {
      errors: uniqueBy(
        listRoundErrors(last).filter(({ key }) => !originalErrors.has(key)),
        ({ key }) => key,
      ),
      typeOf: (variable) => {
        const offset = source.text.indexOf(
          `var ${names.get(variable.start) ?? '?'} `,
          findRoundStart(last),
        );
        if (offset < 0) {
          return undefined;
        }
        const checker = program.getTypeChecker();
        const type = checker.getTypeAtLocation(
          findCoveringNode(ts, { file: source, start: offset + 4, end: offset + 5 }),
        );
        return type.flags & ts.TypeFlags.Any
          ? undefined
          : formatTypeAt(ts, checker, type, job.component);
      },
    };
  }
}

/**
 * Whether an error is about a property that only some members of a union have. If outlets pass
 * different objects, that is what an optional property looks like.
 */
function isPropertyOfSomeMembers(
  ts: Ts,
  program: ts.Program,
  span: FileSpan,
  code: number,
): boolean {
  // The codes for "property does not exist" and "cannot be used to index type".
  const access = [2339, 2551, 7053].includes(code)
    ? ts.findAncestor(findCoveringNode(ts, span), (node) => isAccess(ts, node))
    : undefined;
  if (!access) {
    return false;
  }
  const checker = program.getTypeChecker();
  const key = 'name' in access ? access.name : unwrapExpression(ts, access.argumentExpression);
  const parts = getNonNullishMembers({ ts, checker }, checker.getTypeAtLocation(access.expression));
  const name = 'name' in access || ts.isStringLiteralLike(key) ? (key as ts.Identifier).text : '';
  return (
    parts.every(({ flags }) => flags & ts.TypeFlags.StructuredType) &&
    parts.some((part) => part.getProperty(name))
  );
}

/** Returns the comment that marks the start of a copy in the generated file. */
function formatRoundMarker(id: number, round: number): string {
  return `\n// round ${id}.${round}\n`;
}

/**
 * Returns a key that is equal for the same templates and outlets, even if their nodes come from
 * separate conversions of the markup.
 */
function getRequestKey({ component, renderings }: RetypeRequest): string {
  const places = [...renderings].map(([{ start }, outlets]) => [
    start,
    outlets.map(({ outlet, context, isRows }) => [outlet.start, context?.start, isRows]),
  ]);
  return JSON.stringify([component.getSourceFile().fileName, component.pos, places]);
}
