import type * as ts from 'typescript';
import { excerpt, hintOf, type Identity, type IdentityContext } from '../../model/identity';
import type { Compilation } from '../../ngtsc/private-api/compilation';
import { unwrapOptionalChain } from '../../ngtsc/private-api/type-check-block';
import type { FileSpan } from '../../ngtsc/span';
import { decoratedClasses, isAccess, nameOf } from '../../ngtsc/syntax';
import { flattenTemplate, type OptionalParts, type TreeNode } from '../../ngtsc/template/flatten';
import { generatedCodeOf } from '../../ngtsc/template/generated-code';
import { OwnNames } from './own-names';
import { sourceIdentity } from './source';
import { templateIdentity } from './template';

interface Template {
  readonly component: ts.ClassDeclaration;
  /** The text that the nodes' offsets refer to. For an inline template, the whole source file. */
  readonly text: string | undefined;
  readonly nodes: readonly TreeNode[];
}

/**
 * Computes the identity of a finding. For a finding in a template, pass the component's source file
 * as `componentFile`.
 */
export type Identifier = (span: FileSpan | undefined, componentFile?: ts.SourceFile) => Identity;

export function createIdentifier(program: Compilation, workspaceRoot: string): Identifier {
  const { ts, ng } = program.toolchain;
  const cache = new Map<ts.SourceFile, Template[]>();
  const templatesIn = (file: ts.SourceFile): Template[] => {
    const templates =
      cache.get(file) ??
      decoratedClasses(ts, file).map((declaration) => {
        const roots = program.templateOf(declaration) ?? [];
        return {
          component: declaration,
          text: roots[0]?.sourceSpan.start.file.content,
          nodes: flattenTemplate(ng, roots).sort((a, b) => a.start - b.start),
        };
      });
    cache.set(file, templates);
    return templates;
  };

  const ownNames = (compiled: ts.Program): OwnNames =>
    new OwnNames(ts, compiled.getTypeChecker(), workspaceRoot);
  const namesIn = (
    component: ts.ClassDeclaration,
    nodes: readonly TreeNode[],
  ): IdentityContext['names'] => {
    const own = ownNames(program.current);
    const code = generatedCodeOf(program, component, false);
    for (const item of nodes) {
      const { name, nameSpan, keySpan } = item.node as OptionalParts;
      const span = keySpan ? { start: keySpan.start.offset, end: keySpan.end.offset } : nameSpan;
      const generated = span && code?.nodeAt(span);
      const access = generated && unwrapOptionalChain(ts, generated);
      if (!name) {
        continue;
      }
      if (access && isAccess(ts, access)) {
        own.add('name' in access ? access.name : access.argumentExpression, name);
      } else if (item.node instanceof ng.AST && program.targetOf(component, item.node)) {
        own.note(name, variablesAt(item));
      }
    }
    return own.names;
  };

  return (span, componentFile) => {
    if (!span) {
      return { scope: '', text: '«»', hint: hintOf('', '') };
    }
    for (const { component, text, nodes } of componentFile ? templatesIn(componentFile) : []) {
      const identity =
        text === span.file.text &&
        templateIdentity(ng, nameOf(component) || 'default', nodes, span, (some) =>
          namesIn(component, some),
        );
      if (identity) {
        return identity;
      }
    }
    if ('statements' in span.file && /\.[cm]?[jt]sx?$/.test(span.file.fileName)) {
      const compiled = program.programFor(span.file);
      const isKnown = compiled.getSourceFile(span.file.fileName) === span.file;
      return sourceIdentity(ts, span, isKnown ? ownNames(compiled) : undefined);
    }
    const text = excerpt(span.file.text.slice(span.start, span.end), 16);
    return { scope: '', text: `«${text}»`, hint: hintOf(text, '') };
  };
}

/** Lists the template variables that are in scope at a node. */
function variablesAt({ node, parent }: TreeNode): string[] {
  const { variables = [], item, expressionAlias } = node as OptionalParts;
  return [
    ...[...variables, item, expressionAlias].flatMap((variable) => variable?.name ?? []),
    ...(parent ? variablesAt(parent) : []),
  ];
}
