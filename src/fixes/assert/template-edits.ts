import type * as ts from 'typescript';
import {
  type CheckedText,
  createCheckedSource,
  type ReportConverter,
} from '../../analysis/reports';
import { isAtLeast } from '../../config/versions';
import type { FileEdit } from '../../model/finding';
import type { Expression, Span } from '../../model/template-nodes';
import { ancestorsOf, descendantsOf, withoutParentheses } from '../../model/template-walk';
import type { Compilation } from '../../ngtsc/private-api/compilation';
import { listTrailingSpans } from '../../ngtsc/template/generated-code';
import { MarkupConverter } from '../../ngtsc/template/markup';
import { getTemplateText } from '../../ngtsc/template/template-text';
import { isAccess, isWrapper } from '../../ngtsc/syntax';
import { surround } from './source-edits';
import { includeParentheses, type ValueAssertion } from './value-assertion';

/** The expressions that `!` can follow without parentheses. */
const TIGHT_KINDS = ['read', 'call', 'index', 'parentheses', 'literal'];
const CHAIN_KINDS = ['read', 'index', 'call', 'non-null'];

const getSpanKey = ({ start, end }: Span): string => `${start},${end}`;

/** Writes assertions into one template or one class's host bindings, given the code that Angular generated for it. */
export class TemplateAssertionWriter {
  private readonly place: CheckedText;
  private readonly text: string;
  private readonly expressions = new Map<string, Expression>();
  /** The expressions that cannot be edited, because the id of an i18n message depends on them. */
  private readonly translated: Expression[] = [];

  constructor(
    private readonly program: Compilation,
    private readonly reports: ReportConverter,
    owner: ts.ClassDeclaration,
    isHost: boolean,
  ) {
    const host = isHost ? program.getHostElement(owner) : undefined;
    const nodes = (isHost ? undefined : program.getTemplate(owner)) ?? [];
    this.place = isHost
      ? { ...createCheckedSource(owner.getSourceFile()), owner }
      : { ...getTemplateText(program, owner, nodes), owner };
    this.text = reports.getExpressionText(this.place);
    const converter = new MarkupConverter(program.toolchain.ng, this.place.file.text);
    const hasLegacyIds =
      program.original.getCompilerOptions()['enableI18nLegacyMessageIdFormat'] !== false;
    const roots = host ? [converter.convertHost(host)] : converter.convertContent(nodes, undefined);
    for (const node of descendantsOf(roots)) {
      if ('operands' in node && hasLegacyIds && isTranslated(node)) {
        this.translated.push(node);
      } else if ('operands' in node) {
        this.expressions.set(getSpanKey(node), node);
      }
    }
  }

  /** Lists the edits that each state an assertion, the narrowest first. */
  write({ form, value }: ValueAssertion): FileEdit[] {
    const { ts } = this.program.toolchain;
    if (value.kind === ts.SyntaxKind.ThisKeyword) {
      const access = ts.findAncestor(value, (node) => isAccess(ts, node));
      const read = access && this.findExpression(access);
      return read ? this.writeAnyReceiver(read) : [];
    }
    const node = this.findExpression(value);
    if (!node) {
      return [];
    }
    const { versions } = this.program.toolchain;
    const isReceiver =
      'operands' in node.parent &&
      node.parent.operands[0] === node &&
      CHAIN_KINDS.includes(node.parent.kind);
    const allSafeReceivers = this.listSafeReceivers(node);
    // Before its template pipeline, Angular ends a chain of `?.` at an assertion. It also takes
    // `$any(a)?.b` for a call, and adds a variable for it unless `a` has a call or a pipe already.
    const hasPipeline = isAtLeast(versions.angular, '17.3');
    const safeReceivers = allSafeReceivers.filter(
      (item) => hasPipeline || descendantsOf([item]).some(({ kind }) => /^(call|pipe)$/.test(kind)),
    );
    if (isReceiver && allSafeReceivers.length > 0 && !hasPipeline) {
      return safeReceivers.flatMap((item) => this.writeAny(item));
    }
    const outer = node.parent.kind === 'parentheses' ? node.parent : node;
    if (form === 'non-null') {
      // `a!==b` would be another operator.
      return TIGHT_KINDS.includes(outer.kind) && this.text[outer.end] !== '='
        ? this.surround(outer, '', '!')
        : this.surround(outer, '(', this.text[outer.end] === '=' ? '!)' : ')!');
    }
    return this.isAssigned(node)
      ? this.writeAnyReceiver(node)
      : [...this.writeAny(outer), ...safeReceivers.flatMap((item) => this.writeAny(item))];
  }

  isInMessage({ start }: Span): boolean {
    return this.translated.some((node) => node.start <= start && start < node.end);
  }

  /** Lists the edits for a value that does not fit a two-way binding, if `span` is in one. */
  writeTwoWayBinding({ start }: Span): FileEdit[] {
    const bound = [...this.expressions.values()].find(
      (node) => this.isTwoWayTarget(node) && node.parent.start <= start && start < node.parent.end,
    );
    return bound ? this.writeAnyReceiver(bound) : [];
  }

  private writeAny(node: Expression): FileEdit[] {
    return node.kind === 'parentheses'
      ? this.surround(node, '$any', '')
      : this.surround(node, '$any(', ')');
  }

  /** Makes `a.b` into `$any(a).b`, and `b` into `$any(this).b`. Both can still be assigned to. */
  private writeAnyReceiver(node: Expression): FileEdit[] {
    const receiver = node.operands.at(0);
    if (node.kind !== 'read' && node.kind !== 'index') {
      return receiver && node.kind !== 'pipe' ? this.writeAnyReceiver(receiver) : [];
    }
    if (/^this\s*[.[]/.test(this.text.slice(node.start, node.end))) {
      return this.surround({ start: node.start, end: node.start + 'this'.length }, '$any(', ')');
    }
    return receiver ? this.writeAny(receiver) : this.surround(node, '$any(this).', '');
  }

  /** Lists the `a` of `a?.b`. An assertion after the `?.` can change how much of a chain is skipped. */
  private listSafeReceivers(node: Expression): Expression[] {
    const receiver = node.operands.at(0);
    if (!receiver || !CHAIN_KINDS.includes(node.kind)) {
      return [];
    }
    const isSafe = this.text.slice(receiver.end, node.end).trimStart().startsWith('?.');
    return [...(isSafe ? [receiver] : []), ...this.listSafeReceivers(receiver)];
  }

  private isAssigned(node: Expression): boolean {
    const { parent } = node;
    return (
      this.isTwoWayTarget(node) ||
      (parent.kind === 'binary' && parent.operator === '=' && parent.operands[0] === node)
    );
  }

  private isTwoWayTarget({ parent }: Expression): boolean {
    return (
      parent.kind === 'attribute' &&
      /^(\[\(|bindon-)/.test(this.text.slice(parent.start, parent.end))
    );
  }

  /** Finds the expression of the template that a node was generated for. */
  private findExpression(generated: ts.Node): Expression | undefined {
    const { ts } = this.program.toolchain;
    const outermost = includeParentheses({ ts }, generated);
    for (let node = generated; node !== outermost.parent; node = node.parent) {
      const found = listTrailingSpans(node)
        .map((span) => this.expressions.get(getSpanKey(span)))
        .find(Boolean);
      if (found) {
        return withoutParentheses(found);
      }
    }
    return isWrapper(ts, generated) ? this.findExpression(generated.expression) : undefined;
  }

  private surround({ start, end }: Span, before: string, after: string): FileEdit[] {
    // Angular's offsets skip entities and escapes, which the edit has to keep as they are written.
    const [edit] =
      this.reports.resolveFix(this.place, { isSafe: true, edits: [{ start, end, text: '' }] })
        ?.edits ?? [];
    return edit
      ? [{ file: edit.file, ...surround(this.place.file.text, edit, before, after) }]
      : [];
  }
}

/** Whether an expression is a part of an i18n message. A legacy message id depends on its text. */
function isTranslated(node: Expression): boolean {
  const ancestors = [...ancestorsOf(node)];
  const owner = ancestors.find((item) => !('operands' in item));
  return owner?.kind === 'attribute'
    ? owner.i18n !== undefined
    : owner?.kind === 'text' && ancestors.some((item) => item.kind === 'element' && item.i18n);
}
