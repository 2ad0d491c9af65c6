import type * as Angular from '@angular/compiler';
import type {
  Attribute,
  Block,
  Content,
  Element,
  Expression,
  Span,
  Text,
  Translation,
} from '../../model/template-nodes';
import { createEmptyElement } from '../../model/template-walk';
import type { Ng } from '../toolchain';
import { convertBinding, type NodeOrigins, getInterpolationStrings } from './expressions';
import { isShorthandTemplate } from './flatten';

type Parent = Element | Block | undefined;
type RawAttribute =
  | Angular.TmplAstTextAttribute
  | Angular.TmplAstBoundAttribute
  | Angular.TmplAstBoundEvent
  | Angular.TmplAstReference
  | Angular.TmplAstVariable;
/** A block node of Angular, with the properties that blocks have in any supported major. */
type RawBlock = Angular.TmplAstNode &
  Partial<Record<'children' | 'branches' | 'cases' | 'groups', Angular.TmplAstNode[]>> &
  Partial<Record<'empty' | 'placeholder' | 'loading' | 'error', Angular.TmplAstNode | null>> &
  Partial<Record<'expression' | 'trackBy' | 'value', Angular.AST | null>> &
  Partial<Record<'item' | 'expressionAlias', Angular.TmplAstVariable | null>> &
  Partial<
    Record<'triggers' | 'prefetchTriggers' | 'hydrateTriggers', { when?: { value: Angular.AST } }>
  > & { startSourceSpan?: Angular.ParseSourceSpan };

const toSpan = ({ start, end }: Angular.ParseSourceSpan): Span => ({
  start: start.offset,
  end: end.offset,
});

/** Converts Angular's template nodes to the nodes that checks see, the same in every major. */
export class MarkupConverter {
  readonly origins: NodeOrigins = new Map();

  constructor(
    private readonly ng: Ng,
    private readonly text: string,
  ) {}

  convertContent(nodes: readonly Angular.TmplAstNode[], parent: Parent): Content[] {
    const { ng } = this;
    return nodes.flatMap((raw): Content | Content[] => {
      if (raw instanceof ng.TmplAstText) {
        return raw.value.trim() ? this.convertText(raw, raw.value, undefined, parent) : [];
      }
      if (raw instanceof ng.TmplAstBoundText) {
        return this.convertText(
          raw,
          getInterpolationStrings(ng, raw.value)?.join(' ') ?? '',
          raw.value,
          parent,
        );
      }
      if (
        raw instanceof ng.TmplAstElement ||
        raw instanceof ng.TmplAstTemplate ||
        raw instanceof ng.TmplAstContent
      ) {
        return this.convertElement(raw, parent);
      }
      // Angular keeps a node for an HTML comment that is between the branches of a block.
      return raw instanceof ng.TmplAstUnknownBlock || typeof (raw as RawBlock).value === 'string'
        ? []
        : this.convertBlock(raw, parent);
    });
  }

  convertHost(raw: Angular.TmplAstHostElement): Element {
    const attributes: Attribute[] = [];
    const node: Element = { ...createEmptyElement(':host', toSpan(raw.sourceSpan)), attributes };
    attributes.push(
      ...[...raw.bindings, ...raw.listeners].map((item) => this.convertAttribute(item, node)),
    );
    return node;
  }

  private convertElement(
    raw: Angular.TmplAstElement | Angular.TmplAstTemplate | Angular.TmplAstContent,
    parent: Parent,
  ): Element {
    const { ng } = this;
    const isTemplate = raw instanceof ng.TmplAstTemplate;
    // Before Angular 18, an `ng-content` has neither content nor a start tag.
    const partial: Partial<Pick<Angular.TmplAstElement, 'children' | 'startSourceSpan'>> = raw;
    const isShorthand = isShorthandTemplate(ng, raw);
    const [attributes, children]: [Attribute[], Content[]] = [[], []];
    const name = isTemplate ? 'ng-template' : raw.name.replace(/^:/, '').toLowerCase();
    const i18n = isShorthand ? undefined : this.convertTranslation(raw.i18n);
    const node: Element = {
      kind: 'element',
      name,
      ...toSpan(raw.sourceSpan),
      startTag: toSpan(partial.startSourceSpan ?? raw.sourceSpan),
      parent,
      attributes,
      children,
      isShorthand,
      i18n,
    };
    this.origins.set(node, raw);
    const ownAttributes: RawAttribute[] = isShorthand
      ? []
      : [
          ...raw.attributes,
          ...('inputs' in raw
            ? [
                ...raw.inputs,
                // Angular lists a two-way binding as both an input and an output. Keep the input.
                ...raw.outputs.filter(({ sourceSpan }) =>
                  raw.inputs.every(
                    (input) => input.sourceSpan.start.offset !== sourceSpan.start.offset,
                  ),
                ),
                ...raw.references,
              ]
            : []),
        ];
    const all = isTemplate
      ? [...ownAttributes, ...raw.templateAttrs, ...raw.variables]
      : ownAttributes;
    attributes.push(
      ...all.map((item) => this.convertAttribute(item, node)).sort((a, b) => a.start - b.start),
    );
    this.append(children, this.convertContent(partial.children ?? [], node));
    return node;
  }

  private convertAttribute(raw: RawAttribute, parent: Element | Block): Attribute {
    const { ng } = this;
    const span = toSpan(raw.sourceSpan);
    const nameSpan = raw.keySpan ? toSpan(raw.keySpan) : span;
    const isBound = raw instanceof ng.TmplAstBoundAttribute;
    const isEvent = raw instanceof ng.TmplAstBoundEvent;
    const strings = isBound ? getInterpolationStrings(ng, raw.value) : undefined;
    const forms = [
      [strings !== undefined, 'interpolated'],
      [isBound, 'bound'],
      [isEvent, 'event'],
      [raw instanceof ng.TmplAstReference, 'reference'],
      [raw instanceof ng.TmplAstVariable, 'variable'],
    ] as const;
    const form = forms.find(([applies]) => applies)?.[1] ?? 'static';
    const hasPrefix =
      isBound &&
      [ng.BindingType.Attribute, ng.BindingType.Class, ng.BindingType.Style].includes(raw.type);
    const value =
      isBound || isEvent
        ? (strings?.[0] ?? '')
        : raw.value || (form === 'variable' ? '$implicit' : '');
    const expressions: Expression[] = [];
    const i18n = 'i18n' in raw ? this.convertTranslation(raw.i18n) : undefined;
    const name = hasPrefix
      ? (raw.keySpan.details ?? this.text.slice(nameSpan.start, nameSpan.end))
      : raw.name;
    const node: Attribute = {
      kind: 'attribute',
      form,
      name,
      nameSpan,
      value,
      ...span,
      parent,
      expressions,
      i18n,
    };
    this.origins.set(node, raw);
    const ast = isBound ? raw.value : isEvent ? raw.handler : undefined;
    expressions.push(...convertBinding(ng, ast, node, this.origins));
    return node;
  }

  private convertText(
    raw: Angular.TmplAstNode,
    value: string,
    ast: Angular.AST | undefined,
    parent: Parent,
  ): Text {
    const expressions: Expression[] = [];
    const node: Text = { kind: 'text', value, ...toSpan(raw.sourceSpan), parent, expressions };
    expressions.push(...convertBinding(this.ng, ast, node, this.origins));
    return node;
  }

  /** Converts a block. Connected blocks such as `@else` and `@empty` become its siblings. */
  private convertBlock(raw: RawBlock, parent: Parent): Content[] {
    const { ng } = this;
    if (raw.branches) {
      return this.convertContent(raw.branches, parent);
    }
    if (raw.cases && raw.children) {
      // These `@case` blocks share one body, which becomes the children of the last case.
      return raw.cases.flatMap((item, index, { length }) => {
        const sourceSpan = new ng.ParseSourceSpan(item.sourceSpan.start, raw.sourceSpan.end);
        const body =
          index === length - 1 ? { children: raw.children, sourceSpan } : { children: [] };
        return this.convertBlock({ ...(item as object), ...body } as RawBlock, parent);
      });
    }
    const span = toSpan(raw.sourceSpan);
    const [attributes, children]: [Attribute[], Content[]] = [[], []];
    const expressions: Expression[] = [];
    const icu = raw instanceof ng.TmplAstIcu ? raw : undefined;
    const name = icu
      ? 'icu'
      : (/^@(else\s+if|\w+)/
          .exec(this.text.slice(span.start, span.start + 40))?.[1]
          ?.replace(/\s+/, ' ') ?? '');
    const node: Block = {
      kind: 'block',
      name,
      ...span,
      startTag: raw.startSourceSpan ? toSpan(raw.startSourceSpan) : span,
      parent,
      attributes,
      expressions,
      children,
    };
    const whenConditions = [raw.triggers, raw.prefetchTriggers, raw.hydrateTriggers].map(
      (triggers) => triggers?.when?.value,
    );
    const values = [
      raw.expression,
      raw.trackBy,
      raw.value,
      ...whenConditions,
      ...Object.values(icu?.vars ?? {}).map(({ value }) => value),
    ];
    attributes.push(
      ...[raw.item, raw.expressionAlias].flatMap((variable) =>
        variable ? this.convertAttribute(variable, node) : [],
      ),
    );
    expressions.push(...values.flatMap((value) => convertBinding(ng, value, node, this.origins)));
    const placeholders = Object.values(icu?.placeholders ?? {}).filter(
      (item) => item instanceof ng.TmplAstBoundText,
    );
    this.append(
      children,
      this.convertContent(
        [...(raw.children ?? raw.groups ?? raw.cases ?? []), ...placeholders],
        node,
      ),
    );
    const connectedBlocks = [raw.empty, raw.placeholder, raw.loading, raw.error].flatMap(
      (item) => item ?? [],
    );
    return [node, ...this.convertContent(connectedBlocks, parent)];
  }

  private convertTranslation(meta: object | undefined): Translation | undefined {
    // Only the root of an i18n message has a description. Markup inside it has a placeholder.
    return meta && 'description' in meta ? { description: String(meta.description) } : undefined;
  }

  /** Appends items one by one, because `push(...items)` overflows the stack on a long list. */
  private append(list: Content[], items: readonly Content[]): void {
    items.forEach((item) => list.push(item));
  }
}
