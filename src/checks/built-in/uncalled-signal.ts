import type * as ts from 'typescript';
import { defineCheck, type Fix, type Report } from '../../model/check';
import type { Expression } from '../../model/template-nodes';
import { isAlwaysInitialized } from '../../analysis/initial-values';
import { isSignal } from '../../ngtsc/private-api/checker';
import { classifySourceUse, classifyTemplateUse, type ValueUse } from '../../analysis/value-uses';
import type { Ts } from '../../ngtsc/toolchain';

/**
 * The properties that every function has, and many values too. Reading them from a signal compiles,
 * but does not read the signal's value.
 */
const FUNCTION_PROPERTIES = ['length', 'name'];

const EFFECTS: Readonly<Record<ValueUse, string>> = {
  condition: 'so this test is always true',
  text: 'so this shows the function and not its value',
  operand: 'so this uses the function and not its value',
};

export const uncalledSignal = defineCheck({
  name: 'uncalledSignal',
  docs: {
    group: 'correctness',
    description: 'A signal that is used as its value, or a handler that is never called.',
  },
  isLocal: true,
  yieldsTo: ['TS2367', 'TS2678', 'TS2774', 'NG8109', 'NG8111', 'NG8117'],
  visitor: {
    source(node, context) {
      const { ts, checker } = context;
      const isName = ts.isPropertyAccessExpression(node) || ts.isIdentifier(node);
      const use = isName
        ? (classifySourceUse(ts, node) ?? (readsFunctionProperty(ts, node) ? 'operand' : undefined))
        : undefined;
      const symbol = use && checker.getSymbolAtLocation(node);
      if (
        use &&
        symbol &&
        isPlainSignal(checker.getTypeOfSymbol(symbol)) &&
        (use !== 'condition' || (isAlwaysInitialized(context, symbol) && !ts.isOptionalChain(node)))
      ) {
        context.report(createSignalReport(node, node.getText(), use));
      }
    },
    expression(node, context) {
      if (node.kind !== 'read') {
        return;
      }
      const { parent } = node;
      const isFunctionProperty =
        parent.kind === 'read' && FUNCTION_PROPERTIES.includes(parent.name);
      const isPrinted = parent.kind === 'pipe' && parent.name === 'json';
      const use = isFunctionProperty
        ? 'operand'
        : isPrinted
          ? 'text'
          : classifyTemplateUse(node, context);
      const type = use || isEventStatement(node) ? context.typeOf(node) : undefined;
      const text = context.textOf(node);
      if (
        use &&
        type &&
        isPlainSignal(type) &&
        (use !== 'condition' ||
          (isAlwaysInitialized(context, context.symbolOf(node)) && !text.includes('?.')))
      ) {
        context.report(createSignalReport(node, text, use));
      } else if (!use && type && type.getCallSignatures().length > 0) {
        const hasNoParameters = type
          .getCallSignatures()
          .every(({ parameters }) => parameters.length === 0);
        context.report({
          at: node,
          message: `'${text}' is never called, so the event does nothing. Write '${text}(${hasNoParameters ? '' : '…'})'.`,
          isLikelyBug: true,
          fix: hasNoParameters ? createCallFix(node) : undefined,
        });
      }
    },
  },
});

/** Whether a node is the receiver in `node.length` or `node.name`. */
function readsFunctionProperty(ts: Ts, node: ts.Node): boolean {
  const { parent } = node;
  return (
    ts.isPropertyAccessExpression(parent) &&
    parent.expression === node &&
    FUNCTION_PROPERTIES.includes(parent.name.text)
  );
}

/** Whether an expression is a whole statement of an event handler, or a whole branch of one. */
function isEventStatement(node: Expression): boolean {
  const parentNode = node.parent;
  const isResultOfParent =
    parentNode.kind === 'parentheses' ||
    ((parentNode.kind === 'conditional' ||
      (parentNode.kind === 'binary' && ['&&', '||', '??'].includes(parentNode.operator))) &&
      parentNode.operands[0] !== node);
  return isResultOfParent
    ? isEventStatement(parentNode)
    : parentNode.kind === 'attribute' && parentNode.form === 'event';
}

function createSignalReport(at: Report['at'], text: string, use: ValueUse): Report {
  return {
    at,
    message: `'${text}' is a signal, ${EFFECTS[use]}. Write '${text}()'.`,
    isLikelyBug: true,
    fix: createCallFix(at),
  };
}

function createCallFix({ end }: Report['at']): Fix {
  return { isSafe: false, edits: [{ start: end, end, text: '()' }] };
}

/**
 * Whether a type is a signal that does not declare its own `length` or `name`. A deep signal has a
 * member for each property of its value, so it may declare them.
 */
function isPlainSignal(type: ts.Type): boolean {
  return (
    isSignal(type) &&
    !FUNCTION_PROPERTIES.some((name) => type.getProperties().some((member) => member.name === name))
  );
}
