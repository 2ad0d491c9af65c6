import type * as ts from 'typescript';
import type { Renderings, Retyped } from '../../model/check';
import { groupBy, computeLazily, uniqueBy } from '../../util/collections';
import { insertAt, type Splice, spliceAll } from '../../util/files/splice';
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
  readonly copies: PlacedCopies;
  readonly callbacks: ((result: Retyped) => void)[];
}

/** The copies of a type-check block for one request, with the file and id that locate them. */
interface PlacedCopies {
  readonly file: ts.SourceFile;
  readonly id: number;
  readonly rounds: RetypeRounds;
  /** The edit that adds the copies to the file. */
  readonly insertion: Splice;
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
  /** The copies that are in no program yet. */
  private readonly pending: PlacedCopies[] = [];
  private readonly ts: Ts;

  constructor(
    private readonly program: Compilation,
    private readonly createHost: () => ts.CompilerHost,
  ) {
    this.ts = program.toolchain.ts;
  }

  /** Creates the copies for a request that `add` is expected to get later. */
  prepare(request: RetypeRequest): void {
    const file = request.generatedCode.section.getSourceFile();
    if (request.renderings.size > 0 && this.program.isGenerated(file)) {
      this.getCopies(request);
    }
  }

  /**
   * Adds the prepared copies to the main program. Call it before the program has a type checker,
   * because changing the code would discard that checker.
   */
  addPreparedToProgram(): void {
    const texts = insertCopies(this.pending.splice(0));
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
    const request = { generatedCode, component, renderings };
    const job = this.jobs.get(renderings) ?? {
      ...request,
      copies: this.getCopies(request),
      callbacks: [],
    };
    job.callbacks.push(callback);
    this.jobs.set(renderings, job);
  }

  run(): void {
    const unprepared = new Set(this.pending.splice(0));
    const getExtraProgram = computeLazily(() =>
      this.createProgramWith(
        [...insertCopies(unprepared)].map(
          ([{ fileName, languageVersion, impliedNodeFormat }, text]) =>
            this.ts.createSourceFile(fileName, text, { languageVersion, impliedNodeFormat }),
        ),
      ),
    );
    for (const job of [...this.jobs.values()]) {
      const getResult = computeLazily(() =>
        this.createResult(
          unprepared.has(job.copies) ? getExtraProgram() : this.program.current,
          job,
        ),
      );
      // The work is done inside the callbacks, so an exception fails only the checks that asked.
      const result: Retyped = {
        get errors() {
          return getResult().errors;
        },
        typeOf: (variable) => getResult().typeOf(variable),
      };
      job.callbacks.forEach((callback) => callback(result));
    }
  }

  /**
   * Returns the copies for a request, as a function that follows the type-check block. Angular does
   * not report errors from that function.
   */
  private getCopies(request: RetypeRequest): PlacedCopies {
    const key = getRequestKey(request);
    const known = this.copies.get(key);
    if (known) {
      return known;
    }
    const { section } = request.generatedCode;
    const [file, id] = [section.getSourceFile(), this.copies.size];
    const block = section.parent.parent as ts.FunctionDeclaration & { name: ts.Identifier };
    const rounds = createRetypeRounds(this.ts, request.generatedCode, request.renderings);
    const text = [...rounds.copies, '']
      .map((copy, round) => formatRoundMarker(id, round) + copy)
      .join('');
    const changes = [
      { start: block.name.getStart(), end: block.name.end, text: `_ngsBlock${id}` },
      { start: section.getStart(), end: section.end, text },
    ];
    const code = spliceAll(file.text, changes, block.getStart(), block.end);
    const copies = { file, id, rounds, insertion: insertAt(block.end, `\n${code}`) };
    this.copies.set(key, copies);
    this.pending.push(copies);
    return copies;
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

  private createResult(program: ts.Program, job: RetypeJob): Retyped {
    const { ts } = this;
    const { file, id, rounds } = job.copies;
    const { copies, names } = rounds;
    const source = program.getSourceFile(file.fileName) as ts.SourceFile;
    const diagnostics = program
      .getSemanticDiagnostics(source)
      .filter(({ code }) => !IGNORED_CODES.has(code));
    const hasSeveralOutlets = [...job.renderings.values()].some(
      (outlets) => outlets.length > 1 || outlets[0]?.isRows,
    );
    const findRoundStart = (round: number): number =>
      source.text.indexOf(formatRoundMarker(id, round));
    const listRoundErrors = (round: number): (Retyped['errors'][number] & { key: string })[] => {
      const [from, to] = [findRoundStart(round), findRoundStart(round + 1)];
      return diagnostics.flatMap(({ start = -1, length = 0, code, messageText }) => {
        const span = from <= start && start < to ? findTemplateSpan(ts, source, start) : undefined;
        const template =
          span &&
          [...job.renderings.keys()].findLast(
            (item) => item.start <= span.start && span.end <= item.end,
          );
        if (!template) {
          return [];
        }
        const message = ts.flattenDiagnosticMessageText(messageText, '\n');
        const isFalsePositive =
          /\bnever\b/.test(message) ||
          // A table picks a cell's value by the column's name, as Material's own examples do.
          (job.renderings.get(template)?.[0]?.isRows === true &&
            isComputedKeyError(ts, program, { file: source, start, end: start + length }, code)) ||
          (hasSeveralOutlets &&
            isPropertyOfSomeMembers(ts, program, { file: source, start, end: start + 1 }, code));
        return isFalsePositive
          ? []
          : { ...span, template, message, key: `${span.start}:${span.end}:${code}` };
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

/** Returns the new text of each generated file that gets some of the copies. */
function insertCopies(copies: Iterable<PlacedCopies>): Map<ts.SourceFile, string> {
  return new Map(
    [...groupBy(copies, ({ file }) => file)].map(([file, own]) => [
      file,
      spliceAll(
        file.text,
        own.map(({ insertion }) => insertion),
      ) + (file.text.endsWith(RETYPE_HELPERS) ? '' : RETYPE_HELPERS),
    ]),
  );
}

/**
 * Whether an error is about `value[key]` with a key that is chosen at run time. The code is right if
 * the key names a property, and the key's type does not tell whether it does.
 */
function isComputedKeyError(ts: Ts, program: ts.Program, span: FileSpan, code: number): boolean {
  // The codes for "element implicitly has an 'any' type".
  const access = [7015, 7052, 7053].includes(code)
    ? ts.findAncestor(findCoveringNode(ts, span), ts.isElementAccessExpression)
    : undefined;
  return (
    access !== undefined &&
    !program.getTypeChecker().getTypeAtLocation(access.argumentExpression).isLiteral()
  );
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
