import type * as ts from 'typescript';
import type { Renderings, Retyped } from '../../model/check';
import { groupBy, uniqueBy } from '../../util/collections';
import { spliceAll } from '../../util/files/splice';
import { presentParts } from '../queries/types';
import type { FileSpan } from '../span';
import { isAccess, isAmbientFile, nodeCovering, unwrapped } from '../syntax';
import type { Ts } from '../toolchain';
import { writtenType } from '../written-type';
import { type GeneratedCode, spanOfGenerated } from './generated-code';
import { HELPERS, type Rounds, roundsOf } from './retype-code';

/**
 * Angular ignores the first four. The rest come from types that are narrower than the author had
 * in mind, as when the only outlet passes `true`.
 */
const IGNORED = new Set([
  2695, 6133, 6199, 7006, 2367, 2678, 2774, 2801, 2869, 2871, 2872, 2873, 7027,
]);

interface Job {
  readonly index: GeneratedCode;
  readonly component: ts.ClassDeclaration;
  readonly renderings: Renderings;
  readonly callbacks: ((result: Retyped) => void)[];
}

const NOTHING: Retyped = { errors: [], typeOf: () => undefined };

/** Collects what checks want retyped, and answers them all from one more small program. */
export class Retyper {
  private readonly jobs = new Map<Renderings, Job>();

  constructor(
    private readonly ts: Ts,
    private readonly program: ts.Program,
    private readonly createHost: () => ts.CompilerHost,
  ) {}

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
    const { ts } = this;
    const files = [
      ...groupBy(this.jobs.values(), ({ index }) => index.section.getSourceFile()),
    ].map(([file, jobs]) => {
      const plans = jobs.map((job, id) => ({
        job,
        id,
        rounds: roundsOf(ts, job.index, job.renderings),
      }));
      const splices = plans.map(({ job: { index }, id, rounds }) => ({
        start: index.section.getStart(),
        end: index.section.end,
        text: `${rounds.copies.map((copy, round) => markOf(id, round) + copy).join('')}${markOf(id, rounds.copies.length)}`,
      }));
      const { languageVersion, impliedNodeFormat } = file;
      return {
        plans,
        source: ts.createSourceFile(file.fileName, spliceAll(file.text, splices) + HELPERS, {
          languageVersion,
          impliedNodeFormat,
        }),
      };
    });
    if (files.length === 0) {
      return;
    }
    const program = this.programWith(files.map(({ source }) => source));
    for (const { source, plans } of files) {
      const diagnostics = program
        .getSemanticDiagnostics(source)
        .filter(({ code }) => !IGNORED.has(code));
      for (const { job, id, rounds } of plans) {
        const result = this.resultOf(program, source, diagnostics, job, id, rounds);
        job.callbacks.forEach((then) => then(result));
      }
    }
  }

  private programWith(sources: readonly ts.SourceFile[]): ts.Program {
    const host = this.createHost();
    const read = host.getSourceFile.bind(host);
    const own = new Map(sources.map((source) => [source.fileName, source]));
    host.getSourceFile = (name, ...rest) => own.get(name) ?? read(name, ...rest);
    const globals = this.program
      .getSourceFiles()
      .filter(
        (file) => !this.program.isSourceFileDefaultLibrary(file) && isAmbientFile(this.ts, file),
      );
    return this.ts.createProgram(
      [...globals.map(({ fileName }) => fileName), ...own.keys()],
      this.program.getCompilerOptions(),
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
    const hasSeveralOutlets = [...job.renderings.values()].some(({ length }) => length > 1);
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
    const known = new Set(errorsIn(0).map(({ key }) => key));
    const last = copies.length - 1;
    return {
      errors: uniqueBy(
        errorsIn(last).filter(({ key }) => !known.has(key)),
        ({ key }) => key,
      ),
      typeOf: (variable) => {
        const offset = source.text.indexOf(`var ${names.get(variable) ?? '?'} `, startOf(last));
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
 * Whether an error is about a property that some of the objects in a union have. Where outlets
 * pass different objects, that is how an optional property looks.
 */
function isOnlyInSome(ts: Ts, program: ts.Program, span: FileSpan, code: number): boolean {
  const access = [2339, 2551, 7053].includes(code)
    ? ts.findAncestor(nodeCovering(ts, span), (node) => isAccess(ts, node))
    : undefined;
  if (!access) {
    return false;
  }
  const checker = program.getTypeChecker();
  const key = 'name' in access ? access.name : unwrapped(ts, access.argumentExpression);
  const parts = presentParts({ ts, checker }, checker.getTypeAtLocation(access.expression));
  return (
    parts.every(({ flags }) => flags & ts.TypeFlags.StructuredType) &&
    parts.some((part) => part.getProperty((key as ts.Identifier).text))
  );
}

function markOf(id: number, round: number): string {
  return `\n// round ${id}.${round}\n`;
}
