import type * as ts from 'typescript';
import type { SourceContext, TemplateContext } from '../../model/check';
import type { Attribute, Content, Expression, Read } from '../../model/template-nodes';
import { descendantsOf, isNonBindable, withoutParentheses } from '../../model/template-walk';
import { groupBy, computeLazily, memoize } from '../../util/collections';
import type { Ask } from '../app-facts';
import type { Compilation } from '../../ngtsc/private-api/compilation';
import { unwrapOptionalChain } from '../../ngtsc/private-api/type-check-block';
import { toDirective } from '../../ngtsc/template/directives';
import type { NodeOrigins } from '../../ngtsc/template/expressions';
import { findGeneratedCode } from '../../ngtsc/template/generated-code';
import type { KnownDirectives } from './known-directives';
import type { MarkerProbe } from '../../ngtsc/template/marker-probe';
import type { Retyper } from './retype';

/** The services that all template contexts of a program share. */
export interface TemplateServices {
  readonly program: Compilation;
  readonly probe: MarkerProbe;
  readonly knownDirectives: KnownDirectives;
  readonly retyper: Retyper;
}

/** A component's template, or a class's host bindings, converted to the nodes that checks visit. */
export interface ConvertedMarkup {
  readonly component: ts.ClassDeclaration;
  readonly text: string;
  readonly roots: readonly Content[];
  readonly origins: NodeOrigins;
  readonly isHost: boolean;
}

/** Creates the context that checks receive for one template, or for one class's host bindings. */
export function createTemplateContext(
  { program, probe, knownDirectives, retyper }: TemplateServices,
  tools: Omit<SourceContext, 'report'>,
  ask: Ask,
  { component, text, roots, origins, isHost }: ConvertedMarkup,
): Omit<TemplateContext, 'report'> {
  const { ts, checker } = tools;
  const getGeneratedCode = computeLazily(() => {
    const code = findGeneratedCode(program, component, isHost);
    probe.test(code, isHost ? [] : roots);
    return code;
  });
  const findGeneratedNode = (node: Expression | Attribute): ts.Node | undefined =>
    node.kind === 'attribute'
      ? getGeneratedCode()?.findNodeAt(node.nameSpan)
      : (getGeneratedCode()?.findNodeAt(withoutParentheses(node)) ??
        (node.kind === 'read' ? getGeneratedCode()?.findNodeAt(node.nameSpan) : undefined));

  const getDeclarationsByRead = computeLazily(() => {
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
        byOrigin.get(program.getExpressionTarget(component, origins.get(read) as object)),
      ]),
    );
  });
  const getReadsByDeclaration = computeLazily(() =>
    groupBy(getDeclarationsByRead().keys(), (read) => getDeclarationsByRead().get(read)),
  );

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
    typeOf: memoize((node) => {
      const code = findGeneratedNode(node);
      return code && checker.getTypeAtLocation(code);
    }),
    symbolOf: (node) => {
      const code = 'nameSpan' in node ? getGeneratedCode()?.findNodeAt(node.nameSpan) : undefined;
      const access = code && unwrapOptionalChain(ts, code);
      if (!access || !ts.isPropertyAccessExpression(access)) {
        return undefined;
      }
      return node.kind === 'pipe'
        ? checker.getTypeAtLocation(access.expression).getSymbol()
        : checker.getSymbolAtLocation(access.name);
    },
    signatureOf: (node) => {
      const code = findGeneratedNode(node);
      return code && ts.isCallExpression(code) ? checker.getResolvedSignature(code) : undefined;
    },
    declarationOf: (node) => getDeclarationsByRead().get(node),
    usesOf: (declaration) => getReadsByDeclaration().get(declaration) ?? [],
    directivesOf: memoize((element) => {
      const origin = origins.get(element);
      return origin && !isNonBindable(element)
        ? program.listDirectivesOn(component, origin).map(toDirective)
        : [];
    }),
    candidatesFor: (attribute) =>
      isNonBindable(attribute.parent) ? [] : knownDirectives.findCandidates(attribute, ask),
    isNative: (attribute) => knownDirectives.isNative(attribute),
    retype: (renderings, then) =>
      retyper.add(
        renderings.size > 0 ? getGeneratedCode() : undefined,
        component,
        renderings,
        then,
      ),
  };
}
