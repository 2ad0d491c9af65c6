import type * as ts from 'typescript';
import { hasCircularResult } from '../cache/inferred-types';
import { sortUnionMembers } from '../cache/union-order';
import type { OrderDependence } from '../model/suppression';
import type { Diagnosis } from '../ngtsc/diagnose';
import {
  getSuppressedDiagnostics,
  listDirectiveComments,
} from '../ngtsc/private-api/comment-directives';
import type { Compilation } from '../ngtsc/private-api/compilation';
import {
  type FailedIteration,
  listFailedIterations,
  listFailedTemplateIterations,
} from '../ngtsc/reported-once';
import type { Ts } from '../ngtsc/toolchain';
import { memoize } from '../util/collections';
import { hashContent } from '../util/hash';
import type { Run } from './run';

/** The codes of the errors about a type that depends on itself. */
const CIRCULARITY_CODES = [2310, 2456, 2502, 2506, 2577, 7022, 7023, 7024];

/** The error that a place gets if no other place comes before it. */
export interface PotentialError {
  readonly diagnostic: ts.Diagnostic;
  /** Whether a `@ts-` comment would hide the error. */
  readonly isHidden: boolean;
}

/** Finds what makes a file's errors depend on the files that TypeScript has checked before it. */
export class OrderDependenceFinder {
  constructor(
    private readonly run: Run,
    private readonly program: Compilation,
    private readonly diagnosis: Diagnosis,
  ) {}

  /** Describes a file that the run has checked, or returns undefined if the order is irrelevant. */
  describeChecked(file: ts.SourceFile): OrderDependence | undefined {
    return this.describe(file, this.listInTemplates(file), this.isCircular(file));
  }

  /** Describes what can be told of a file without checking it or its templates. */
  describeUnchecked(file: ts.SourceFile): OrderDependence | undefined {
    return this.describe(file, [], false);
  }

  /** Lists an error for each place of a checked file that iterates a union in vain. */
  listPotentialErrors(file: ts.SourceFile): PotentialError[] {
    return [...this.listInSource(file), ...this.listInTemplates(file)]
      .filter(({ isSilent }) => !isSilent)
      .map(({ node, diagnostic }) => ({ diagnostic, isHidden: isHiddenByComment(node) }));
  }

  private describe(
    file: ts.SourceFile,
    inTemplates: readonly FailedIteration[],
    isCircular: boolean,
  ): OrderDependence | undefined {
    const { toolchain, request } = this.run;
    const inSource = this.listInSource(file);
    const iteratedTypes = [...inSource, ...inTemplates].map(({ diagnostic: { code }, members }) =>
      hashContent(
        JSON.stringify([
          code,
          members
            .map((text) => sortUnionMembers(text.replaceAll(request.workspaceRoot, '')))
            .sort(),
        ]),
      ),
    );
    const isInferring = inSource.some(({ node }) => canDecideInferredType(toolchain.ts, node));
    return iteratedTypes.length > 0 || isCircular
      ? {
          iteratedTypes,
          ...(isInferring && { iteratesForImporters: isNeverChecked(file) ? 'all' : 'earlier' }),
          iteratesInTemplate: inTemplates.length > 0,
          isCircular,
        }
      : undefined;
  }

  private readonly listInSource = memoize((file: ts.SourceFile): FailedIteration[] =>
    this.hasCheckedCode(file)
      ? listFailedIterations(this.run.toolchain.ts, this.program.getProgramFor(file), file)
      : [],
  );

  private readonly listInTemplates = memoize((file: ts.SourceFile): FailedIteration[] =>
    this.run.request.skipsTemplates || this.diagnosis.incomplete.length > 0
      ? []
      : listFailedTemplateIterations(this.diagnosis.templateProgram, file),
  );

  private readonly isCircular = memoize((file: ts.SourceFile): boolean => {
    const program = this.program.getProgramFor(file);
    const { noImplicitAny, strict } = program.getCompilerOptions();
    return (
      this.hasCheckedCode(file) &&
      ([...program.getSemanticDiagnostics(file), ...getSuppressedDiagnostics(program, file)].some(
        ({ code }) => CIRCULARITY_CODES.includes(code),
      ) ||
        (!(noImplicitAny ?? strict) &&
          hasCircularResult(this.run.toolchain.ts, program.getTypeChecker(), file)))
    );
  });

  private hasCheckedCode({ isDeclarationFile, fileName }: ts.SourceFile): boolean {
    return (
      !isDeclarationFile &&
      this.run.job.kind !== 'compile-templates' &&
      (/\.[cm]?tsx?$/.test(fileName) || this.run.config.options.checkJs === true)
    );
  }
}

/** Whether a node is outside every function that declares its result type or has no result. */
function canDecideInferredType(ts: Ts, node: ts.Node): boolean {
  return !ts.findAncestor(
    node,
    (body) =>
      ts.isBlock(body) &&
      ts.isFunctionLike(body.parent) &&
      (body.parent.type !== undefined ||
        !/\b(return|yield|constructor)\b/.test(body.parent.getText())),
  );
}

function isNeverChecked(file: ts.SourceFile): boolean {
  return listDirectiveComments(file).some(({ name }) => name === '@ts-nocheck');
}

/** Whether a `@ts-` comment covers a node's line. TypeScript skips blank lines and `//` comments. */
function isHiddenByComment(node: ts.Node): boolean {
  const file = node.getSourceFile();
  const { line } = file.getLineAndCharacterOfPosition(node.getStart());
  const starts = file.getLineStarts();
  return listDirectiveComments(file).some(({ name, start }) => {
    const next = file.getLineAndCharacterOfPosition(start).line + 1;
    return (
      name === '@ts-nocheck' ||
      (next <= line && !/^\s*(?!\/\/)\S/m.test(file.text.slice(starts[next], starts[line])))
    );
  });
}
