import type {
  AST,
  ASTWithSource,
  ParseSourceSpan,
  TmplAstNode,
  TmplAstVariable,
} from '@angular/compiler';
import type { Span } from '../../model/template-nodes';
import type { Ng } from '../toolchain';

/** A node of Angular's template AST: markup, or an expression within it. */
export type AngularNode = TmplAstNode | AST;

/** The properties that only some kinds of node have. */
export interface OptionalNodeProperties {
  readonly name?: string;
  readonly nameSpan?: Span;
  readonly keySpan?: ParseSourceSpan;
  readonly valueSpan?: ParseSourceSpan;
  readonly startSourceSpan?: ParseSourceSpan;
  readonly variables?: readonly TmplAstVariable[];
  readonly item?: TmplAstVariable;
  readonly expressionAlias?: TmplAstVariable | null;
}

/** A node of a template, with its place in the tree and in the text. */
export interface TreeNode {
  readonly node: AngularNode;
  readonly parent: TreeNode | undefined;
  /** The previous sibling, not counting blank text. */
  readonly previous: TreeNode | undefined;
  readonly start: number;
  readonly end: number;
  /** The expression with its source text. It is set only on the root node of an expression. */
  readonly parsed: ASTWithSource | undefined;
}

/** Properties that hold copies, or nodes that are not written in the template. */
const IGNORED_KEYS = new Set([
  'i18n',
  'contextVariables',
  'definedTriggers',
  'definedPrefetchTriggers',
  'definedHydrateTriggers',
]);
/** Properties that the template of a `*directive` copies from the element that it wraps. */
const HOISTED_KEYS = new Set(['attributes', 'inputs', 'outputs']);
/** Properties that hold nodes by name. */
const RECORD_KEYS = new Set([
  'triggers',
  'prefetchTriggers',
  'hydrateTriggers',
  'vars',
  'placeholders',
]);

/** Whether a node is the template that a `*directive` puts around an element. */
export function isShorthandTemplate(ng: Ng, node: AngularNode): boolean {
  return (
    node instanceof ng.TmplAstTemplate &&
    node.children[0]?.sourceSpan.start.offset === node.sourceSpan.start.offset
  );
}

/**
 * Lists every node of a template, parents first. Children are found by reflection, not by a
 * visitor, because each Angular major adds kinds of node and moves some.
 */
export function flattenTemplate(ng: Ng, roots: readonly AngularNode[]): TreeNode[] {
  const all: TreeNode[] = [];
  const visit = (nodes: readonly unknown[], parent: TreeNode | undefined): void => {
    let previous: TreeNode | undefined;
    for (const item of nodes) {
      const parsed = item instanceof ng.ASTWithSource ? (item as ASTWithSource) : undefined;
      const node: unknown = parsed?.ast ?? item;
      if (!isNode(node)) {
        continue;
      }
      const { start, end } = node.sourceSpan;
      const entry: TreeNode = {
        node,
        parent,
        previous,
        start: typeof start === 'number' ? start : start.offset,
        end: typeof end === 'number' ? end : end.offset,
        parsed,
      };
      all.push(entry);
      if (!(node instanceof ng.TmplAstText && node.value.trim() === '')) {
        previous = entry;
      }
      const isShorthand = isShorthandTemplate(ng, node);
      for (const [key, value] of Object.entries(node) as [string, unknown][]) {
        if (
          typeof value === 'object' &&
          value &&
          !IGNORED_KEYS.has(key) &&
          !(isShorthand && HOISTED_KEYS.has(key))
        ) {
          visit(
            Array.isArray(value) ? value : RECORD_KEYS.has(key) ? Object.values(value) : [value],
            entry,
          );
        }
      }
    }
  };
  visit(roots, undefined);
  return all;
}

function isNode(value: unknown): value is AngularNode {
  return typeof value === 'object' && value !== null && 'visit' in value && 'sourceSpan' in value;
}
