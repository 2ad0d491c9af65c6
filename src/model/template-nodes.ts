/** A range of the text that is being checked. `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

interface NodeBase extends Span {
  readonly parent: TemplateNode | undefined;
}

/** What can stand in an element or a block. */
export type Content = Element | Block | Text;
export type TemplateNode = Content | Attribute | Expression;

/**
 * An element. The template that `*directive` puts around an element is an `ng-template` with
 * `isShorthand`, and host bindings are the attributes of an element named `:host`.
 */
export interface Element extends NodeBase {
  readonly kind: 'element';
  /** Lower case, with a prefix such as `svg:` outside HTML. */
  readonly name: string;
  readonly startTag: Span;
  readonly attributes: readonly Attribute[];
  readonly children: readonly Content[];
  readonly isShorthand: boolean;
  /** Present where the element has an `i18n` attribute. */
  readonly i18n: Translation | undefined;
}

export interface Translation {
  readonly description: string;
}

export interface Attribute extends NodeBase {
  readonly kind: 'attribute';
  readonly parent: Element | Block;
  /** A two-way binding is one `bound` attribute. A `variable` is a `let-`, or a block's own. */
  readonly form: 'static' | 'bound' | 'interpolated' | 'event' | 'reference' | 'variable';
  /** As written, without brackets: `title`, `attr.alt`, `click`. */
  readonly name: string;
  readonly nameSpan: Span;
  /** The text of a static one, the context key of a variable, or the text before the first `{{`. */
  readonly value: string;
  /** One for a binding, and one for each `{{ }}` or statement. */
  readonly expressions: readonly Expression[];
  readonly i18n: Translation | undefined;
}

/** A control-flow block or one of its branches, a `@let`, or an ICU message. */
export interface Block extends NodeBase {
  readonly kind: 'block';
  /** As written, without `@`: `if`, `else if`, `for`, `case`, `let`. An ICU message is `icu`. */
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
  /** Its direct parts, in the order in which they are written. */
  readonly operands: readonly Expression[];
}

/** `name`, `a.name` or `a?.name`. Its operand, if any, is the receiver. */
export interface Read extends ExpressionBase {
  readonly kind: 'read';
  readonly name: string;
  readonly nameSpan: Span;
}

/** Its operands are the input, then the arguments. */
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

/** Its operands are the values. A spread has the key `...`. */
export interface ObjectLiteral extends ExpressionBase {
  readonly kind: 'object';
  readonly keys: readonly string[];
}

/** The operands of a `call` start with the callee, and those of a `conditional` with its test. */
export interface Operation extends ExpressionBase {
  readonly kind: 'call' | 'index' | 'not' | 'non-null' | 'conditional' | 'parentheses' | 'other';
}

export type Expression = Read | Pipe | Binary | Literal | ObjectLiteral | Operation;
