import type * as ts from 'typescript';
import { getCodeFamily } from '../../model/code-families';
import type { Assertion, FileEdit } from '../../model/finding';
import { getComponentFile } from '../../ngtsc/private-api/compilation';
import { getDiagnosticSpan } from '../../ngtsc/span';
import { getImportedName, isAccess, listDecoratedClasses } from '../../ngtsc/syntax';
import { findDiagnosticNode } from '../../ngtsc/template/generated-code';
import { getDiagnosticCode } from '../../ngtsc/to-finding';
import type { Ts } from '../../ngtsc/toolchain';
import { getOrCompute } from '../../util/collections';
import { getRelativePath } from '../../util/files/paths';
import type { Splice } from '../../util/files/splice';
import type { FixerSetup } from '../propose/fixer';
import { assertAssigned, declareAny, declareAnyResult, declareAnyThis } from './declarations';
import {
  assertArgumentCount,
  assertCallable,
  assertIndex,
  assertMember,
  assertOperand,
  assertPresent,
} from './members';
import {
  assertArgumentsFit,
  assertAssignable,
  assertCastable,
  assertOverloadMatches,
} from './mismatches';
import { expectError, writeAssertion } from './source-edits';
import { TemplateAssertionWriter } from './template-edits';
import type { Alternative, AssertionTools, ValueAssertion } from './value-assertion';

type ListAlternatives = (tools: AssertionTools, flagged: ts.Node, message: string) => Alternative[];

/** How to clear each family of TypeScript's errors. The others can only get a comment. */
const HANDLERS: readonly (readonly [RegExp, ListAlternatives])[] = [
  [/^TS(2564|2454)$/, assertAssigned],
  [
    /^TS(2531|2721|2571|2538|2464|2488|2461|2495|2407|2698|2565|235[689]|236[0-3]|2678|2774|18050)$/,
    assertPresent,
  ],
  [/^TS(2322|2353)$/, assertAssignable],
  [/^TS2352$/, assertCastable],
  [/^TS2769$/, assertOverloadMatches],
  [/^TS(2339|2341|2445|2540|2790)$/, assertMember],
  [/^TS2554$/, assertArgumentCount],
  [/^TS(2349|255[56]|2575|2684)$/, assertCallable],
  [/^TS70(15|17|52|53)$/, assertIndex],
  [/^TS236[57]$/, assertOperand],
  [/^TS70(05|06|08|18|19|22|31|34)$/, declareAny],
  [/^TS70(10|11|13|20|23|24|30|33)$/, declareAnyResult],
  [/^TS2683$/, declareAnyThis],
];

/** The errors about a name that is not there. No flag causes them, so nothing may hide them. */
export const UNRESOLVED_NAME = /^TS(230[4-7]|2314|2459|2503|2552|2582|2593|2694|2724|2749)$/;

/** Proposes the assertions that would clear the compilers' errors. */
export class Asserter {
  /** The writer for each section of generated code: a template, or the host bindings of a class. */
  private readonly writers = new Map<ts.Node, TemplateAssertionWriter>();

  constructor(private readonly setup: Omit<FixerSetup, 'graph'>) {}

  /** Lists the ways to clear an error, the narrowest first. */
  listAssertions(diagnostic: ts.Diagnostic): Assertion[] {
    const { program } = this.setup;
    const { ts } = program.toolchain;
    const [code, span] = [getDiagnosticCode(diagnostic), getDiagnosticSpan(diagnostic)];
    const flagged = findDiagnosticNode(program, diagnostic);
    if (
      !span ||
      !flagged ||
      ts.isSourceFile(flagged) ||
      !code.startsWith('TS') ||
      UNRESOLVED_NAME.test(code)
    ) {
      return [];
    }
    const source = getComponentFile(diagnostic);
    const checker = (source ? program.current : program.getProgramFor(span.file)).getTypeChecker();
    const family = getCodeFamily(code);
    // For `...args: [A, B]`, one error covers all the arguments. `flagged` is then the whole call.
    const spansArguments =
      !source &&
      family === 'TS2322' &&
      ts.isCallOrNewExpression(flagged) &&
      span.start > flagged.expression.end;
    const handler = spansArguments
      ? assertArgumentsFit
      : HANDLERS.find(([codes]) => codes.test(family))?.[1];
    const alternatives =
      handler?.(
        { ts, checker, isTemplate: source !== undefined },
        flagged,
        ts.flattenDiagnosticMessageText(diagnostic.messageText, '\n'),
      ) ?? [];
    if (!source) {
      const comment = this.toFileEdits(span.file, expectError(ts, span.file, span.start, code));
      return [
        ...alternatives.flatMap((item) => this.write(item, undefined)),
        ...(comment.length > 0 ? [{ form: 'comment', edits: comment } as const] : []),
      ];
    }
    const writer = this.findWriter(source, flagged);
    const twoWay = family === 'TS2322' ? (writer?.writeTwoWayBinding(span) ?? []) : [];
    return [
      ...alternatives.flatMap((item) => this.write(item, writer)),
      ...twoWay.map((edit) => ({ form: 'any', edits: [edit] }) as const),
    ];
  }

  /** Says why an error gets no assertion, if the user can do something about that. */
  describeObstacle(diagnostic: ts.Diagnostic): string | undefined {
    const [source, span] = [getComponentFile(diagnostic), getDiagnosticSpan(diagnostic)];
    const flagged = source && findDiagnosticNode(this.setup.program, diagnostic);
    return flagged && span && this.findWriter(source, flagged)?.isInMessage(span)
      ? 'An edit here changes the legacy id of an i18n message. If your translations do not use such ids, set "enableI18nLegacyMessageIdFormat": false.'
      : undefined;
  }

  private findWriter(source: ts.SourceFile, flagged: ts.Node): TemplateAssertionWriter | undefined {
    const { program, reports } = this.setup;
    const { ts } = program.toolchain;
    for (const owner of listDecoratedClasses(ts, source)) {
      for (const isHost of [true, false]) {
        const section = program.findGeneratedSection(owner, isHost);
        if (section && ts.findAncestor(flagged, (node) => node === section)) {
          const create = (): TemplateAssertionWriter =>
            new TemplateAssertionWriter(program, reports, owner, isHost);
          return getOrCompute(this.writers, section, create);
        }
      }
    }
    return undefined;
  }

  private write(
    alternative: Alternative,
    writer: TemplateAssertionWriter | undefined,
  ): Assertion[] {
    const { program } = this.setup;
    const isUsersCode = (node: ts.Node): boolean =>
      program.original.getSourceFile(node.getSourceFile().fileName) === node.getSourceFile() &&
      !program.isGenerated(node.getSourceFile());
    if ('declaration' in alternative) {
      const { form, declaration, edits } = alternative;
      const fileEdits = this.toFileEdits(declaration.getSourceFile(), edits);
      return isUsersCode(declaration)
        ? [{ form, edits: fileEdits, changesType: form !== 'non-null' }]
        : [];
    }
    const [{ form, value, imports = [] }, ...others] = alternative as [
      ValueAssertion,
      ...ValueAssertion[],
    ];
    if (!isUsersCode(value)) {
      const moreEdits = others.flatMap((item) => writer?.write(item).slice(0, 1) ?? []);
      return (writer?.write({ form, value }) ?? []).map((edit) => ({
        form: edit.text.startsWith('$any') ? 'any' : form,
        edits: [edit, ...moreEdits],
      }));
    }
    const { ts } = program.toolchain;
    // Inside an assertion, `input()` and the like compile to other code: they lose their debug name.
    if (
      ts.isPropertyDeclaration(value.parent) &&
      ts.isCallExpression(value) &&
      isSignalApi(ts, value)
    ) {
      return [];
    }
    const edits = [...alternative.map((item) => writeAssertion(ts, item)), ...imports];
    // An `any` can change the result of each call and access around it.
    const outer = ts.findAncestor(
      value,
      ({ parent }) => form !== 'any' || !(ts.isCallExpression(parent) || isAccess(ts, parent)),
    );
    const { type, initializer } = outer?.parent as Partial<ts.VariableDeclaration>;
    const isInferred =
      initializer === outer && !type && (form === 'any' || !ts.isPropertyAssignment(value.parent));
    return [
      { form, edits: this.toFileEdits(value.getSourceFile(), edits), changesType: isInferred },
    ];
  }

  private toFileEdits({ fileName }: ts.SourceFile, edits: readonly Splice[]): FileEdit[] {
    const file = getRelativePath(this.setup.workspaceRoot, fileName);
    return edits.map((edit) => ({ file, ...edit }));
  }
}

function isSignalApi(ts: Ts, { expression }: ts.CallExpression): boolean {
  const name = ts.isPropertyAccessExpression(expression) ? expression.expression : expression;
  return /^(input|model|output|(view|content)Child(ren)?)$/.test(
    getImportedName(ts, name, '@angular/core') ?? '',
  );
}
