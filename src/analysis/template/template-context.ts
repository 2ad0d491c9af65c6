import type * as ts from 'typescript';
import type { SourceContext, TemplateContext } from '../../model/check';
import type { Attribute, Content, Expression, Read } from '../../model/template-nodes';
import { descendantsOf, isNonBindable, withoutParentheses } from '../../model/template-walk';
import { groupBy, lazy, memoized } from '../../util/collections';
import type { Ask } from '../app-facts';
import type { Compilation } from '../../ngtsc/private-api/compilation';
import { unwrapOptionalChain } from '../../ngtsc/private-api/type-check-block';
import { toDirective } from '../../ngtsc/template/directives';
import type { Origins } from '../../ngtsc/template/expressions';
import { generatedCodeOf } from '../../ngtsc/template/generated-code';
import type { KnownDirectives } from './known-directives';
import type { MarkProbe } from '../../ngtsc/template/mark-probe';
import type { Retyper } from './retype';

/** The services that all template contexts of a program share. */
export interface ProgramView {
  readonly program: Compilation;
  readonly probe: MarkProbe;
  readonly known: KnownDirectives;
  readonly retyper: Retyper;
}

/** A component's template, or a class's host bindings, converted to the nodes that checks visit. */
export interface Markup {
  readonly component: ts.ClassDeclaration;
  readonly text: string;
  readonly roots: readonly Content[];
  readonly origins: Origins;
  readonly isHost: boolean;
}

/** Creates the context that checks receive for one template, or for one class's host bindings. */
export function templateContext(
  { program, probe, known, retyper }: ProgramView,
  tools: Omit<SourceContext, 'report'>,
  ask: Ask,
  { component, text, roots, origins, isHost }: Markup,
): Omit<TemplateContext, 'report'> {
  const { ts, checker } = tools;
  const index = lazy(() => {
    const code = generatedCodeOf(program, component, isHost);
    probe.test(code, isHost ? [] : roots);
    return code;
  });
  const codeOf = (node: Expression | Attribute): ts.Node | undefined =>
    node.kind === 'attribute'
      ? index()?.nodeAt(node.nameSpan)
      : (index()?.nodeAt(withoutParentheses(node)) ??
        (node.kind === 'read' ? index()?.nodeAt(node.nameSpan) : undefined));

  const declarations = lazy(() => {
    const nodes = descendantsOf(roots);
    const declared = nodes.filter(
      (node): node is Attribute =>
        node.kind === 'attribute' && (node.form === 'reference' || node.form === 'variable'),
    );
    const names = new Set(declared.map(({ name }) => name));
    const byOrigin = new Map(declared.map((attribute) => [origins.get(attribute), attribute]));
    const reads = nodes.filter(
      (node): node is Read =>
        node.kind === 'read' && node.operands.length === 0 && names.has(node.name),
    );
    return new Map(
      reads.map((read) => [
        read,
        byOrigin.get(program.targetOf(component, origins.get(read) as object)),
      ]),
    );
  });
  const uses = lazy(() => groupBy(declarations().keys(), (read) => declarations().get(read)));

  return {
    ...tools,
    component,
    roots,
    hasRouter: ask('hasRouter'),
    isRoute: (segments) =>
      ask(
        'isRoute',
        segments.map((segment) => segment ?? null),
      ),
    textOf: ({ start, end }) => text.slice(start, end),
    typeOf: memoized((node) => {
      const code = codeOf(node);
      return code && checker.getTypeAtLocation(code);
    }),
    symbolOf: (node) => {
      const code = 'nameSpan' in node ? index()?.nodeAt(node.nameSpan) : undefined;
      const access = code && unwrapOptionalChain(ts, code);
      if (!access || !ts.isPropertyAccessExpression(access)) {
        return undefined;
      }
      return node.kind === 'pipe'
        ? checker.getTypeAtLocation(access.expression).getSymbol()
        : checker.getSymbolAtLocation(access.name);
    },
    signatureOf: (node) => {
      const code = codeOf(node);
      return code && ts.isCallExpression(code) ? checker.getResolvedSignature(code) : undefined;
    },
    declarationOf: (node) => declarations().get(node),
    usesOf: (declaration) => uses().get(declaration) ?? [],
    directivesOf: memoized((element) => {
      const origin = origins.get(element);
      return origin && !isNonBindable(element)
        ? program.directivesOn(component, origin).map(toDirective)
        : [];
    }),
    candidatesFor: (attribute) =>
      isNonBindable(attribute.parent) ? [] : known.candidatesFor(attribute, ask),
    retype: (renderings, then) =>
      retyper.add(renderings.size > 0 ? index() : undefined, component, renderings, then),
  };
}
