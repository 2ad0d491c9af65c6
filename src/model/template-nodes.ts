/** A range of the text that is being checked. `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

interface NodeBase extends Span {
  readonly parent: TemplateNode | undefined;
}

/** A node that can be a child of an element or a block. */
export type Content = Element | Block | Text;
export type TemplateNode = Content | Attribute | Expression;

/**
 * An element. The implicit template that `*directive` wraps around an element appears as an
 * `ng-template` with `isShorthand`. Host bindings appear as attributes of an element named `:host`.
 */
export interface Element extends NodeBase {
  readonly kind: 'element';
  /** The tag name in lower case, with a namespace prefix such as `svg:` outside HTML. */
  readonly name: string;
  readonly startTag: Span;
  readonly attributes: readonly Attribute[];
  readonly children: readonly Content[];
  readonly isShorthand: boolean;
  /** The translation metadata. Present if the element has an `i18n` attribute. */
  readonly i18n: Translation | undefined;
}

export interface Translation {
  readonly description: string;
}

export interface Attribute extends NodeBase {
  readonly kind: 'attribute';
  readonly parent: Element | Block;
  /**
   * The attribute's syntax. A two-way binding is a single `bound` attribute. A `variable` is a
   * `let-` attribute or a variable that a block declares.
   */
  readonly form: 'static' | 'bound' | 'interpolated' | 'event' | 'reference' | 'variable';
  /** The name as written, without brackets: `title`, `attr.alt`, `click`. */
  readonly name: string;
  readonly nameSpan: Span;
  /** A static attribute's text, a variable's context key, or the text before the first `{{`. */
  readonly value: string;
  /** The expression of a binding, or one expression for each `{{ }}` or event statement. */
  readonly expressions: readonly Expression[];
  readonly i18n: Translation | undefined;
}

/** A control-flow block or one of its branches, a `@let`, or an ICU message. */
export interface Block extends NodeBase {
  readonly kind: 'block';
  /** The name without `@`: `if`, `else if`, `for`, `case`, `let`. An ICU message is named `icu`. */
  readonly name: string;
  readonly startTag: Span;
  readonly attributes: readonly Attribute[];
  readonly expressions: readonly Expression[];
  readonly children: readonly Content[];
}

export interface Text extends NodeBase {
  readonly kind: 'text';
  /** The characters outside `{{ }}`, with entities decoded. */
  readonly value: string;
  readonly expressions: readonly Expression[];
}

interface ExpressionBase extends NodeBase {
  readonly parent: TemplateNode;
  /** The direct subexpressions, in source order. */
  readonly operands: readonly Expression[];
}

/** A property read: `name`, `a.name` or `a?.name`. Its operand, if any, is the receiver `a`. */
export interface Read extends ExpressionBase {
  readonly kind: 'read';
  readonly name: string;
  readonly nameSpan: Span;
}

/** A pipe. Its operands are the piped value, then the arguments. */
export interface Pipe extends ExpressionBase {
  readonly kind: 'pipe';
  readonly name: string;
  readonly nameSpan: Span;
}

export interface Binary extends ExpressionBase {
  readonly kind: 'binary';
  readonly operator: string;
  readonly operands: readonly [Expression, Expression];
}

export interface Literal extends ExpressionBase {
  readonly kind: 'literal';
  readonly value: string | number | boolean | null | undefined;
}

/** An object literal. Its operands are the property values. A spread has the key `...`. */
export interface ObjectLiteral extends ExpressionBase {
  readonly kind: 'object';
  readonly keys: readonly string[];
}

/**
 * Any other expression. The first operand of a `call` is the callee, and the first operand of a
 * `conditional` is the condition.
 */
export interface Operation extends ExpressionBase {
  readonly kind: 'call' | 'index' | 'not' | 'non-null' | 'conditional' | 'parentheses' | 'other';
}

export type Expression = Read | Pipe | Binary | Literal | ObjectLiteral | Operation;
