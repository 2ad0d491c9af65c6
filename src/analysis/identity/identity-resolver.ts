import type * as ts from 'typescript';
import {
  createExcerpt,
  createIdentityHint,
  type Identity,
  type IdentityContext,
} from '../../model/identity';
import type { Compilation } from '../../ngtsc/private-api/compilation';
import { unwrapOptionalChain } from '../../ngtsc/private-api/type-check-block';
import type { FileSpan } from '../../ngtsc/span';
import {
  listDecoratedClasses,
  isAccess,
  getDeclarationName,
  getMetadataProperty,
} from '../../ngtsc/syntax';
import {
  flattenTemplate,
  type OptionalNodeProperties,
  type TreeNode,
} from '../../ngtsc/template/flatten';
import { findGeneratedCode } from '../../ngtsc/template/generated-code';
import { hashCode } from './body-hash';
import { WorkspaceNameCollector } from './workspace-names';
import { computeSourceIdentity } from './source';
import { computeTemplateIdentity, type TemplateOwner } from './template';

interface FlattenedTemplate {
  readonly component: ts.ClassDeclaration;
  /** The text that the nodes' offsets refer to. For an inline template, the whole source file. */
  readonly text: string | undefined;
  readonly nodes: readonly TreeNode[];
  readonly owner: TemplateOwner;
}

/**
 * Computes the identity of a finding. For a finding in a template, pass the component's source file
 * as `componentFile`.
 */
export type IdentityResolver = (
  span: FileSpan | undefined,
  componentFile?: ts.SourceFile,
) => Identity;

export function createIdentityResolver(
  program: Compilation,
  workspaceRoot: string,
): IdentityResolver {
  const { ts, ng } = program.toolchain;
  const cache = new Map<ts.SourceFile, FlattenedTemplate[]>();
  const getTemplates = (file: ts.SourceFile): FlattenedTemplate[] => {
    const templates =
      cache.get(file) ??
      listDecoratedClasses(ts, file).map((declaration) => {
        const roots = program.getTemplate(declaration) ?? [];
        const text = roots[0]?.sourceSpan.start.file.content;
        const nodes = flattenTemplate(ng, roots).sort((a, b) => a.start - b.start);
        const markup = text?.slice(nodes[0]?.start, roots.at(-1)?.sourceSpan.end.offset) ?? '';
        const selector = getMetadataProperty(ts, declaration, 'selector');
        return {
          component: declaration,
          text,
          nodes,
          owner: {
            name: getDeclarationName(declaration) || 'default',
            selector: selector && ts.isStringLiteralLike(selector) ? selector.text : undefined,
            body: hashCode(markup),
          },
        };
      });
    cache.set(file, templates);
    return templates;
  };

  const createNameCollector = (compiled: ts.Program): WorkspaceNameCollector =>
    new WorkspaceNameCollector(ts, compiled.getTypeChecker(), workspaceRoot);
  const findWorkspaceNames = (
    component: ts.ClassDeclaration,
    nodes: readonly TreeNode[],
  ): IdentityContext['names'] => {
    const collector = createNameCollector(program.current);
    const code = findGeneratedCode(program, component, false);
    for (const item of nodes) {
      const { name, nameSpan, keySpan } = item.node as OptionalNodeProperties;
      const span = keySpan ? { start: keySpan.start.offset, end: keySpan.end.offset } : nameSpan;
      const generated = span && code?.findNodeAt(span);
      const access = generated && unwrapOptionalChain(ts, generated);
      if (!name) {
        continue;
      }
      if (access && isAccess(ts, access)) {
        collector.add('name' in access ? access.name : access.argumentExpression, name);
      } else if (item.node instanceof ng.AST && program.getExpressionTarget(component, item.node)) {
        collector.addWithSiblings(name, listVariablesInScope(item));
      }
    }
    return collector.names;
  };

  return (span, componentFile) => {
    if (!span) {
      return { scope: '', text: '«»', hint: createIdentityHint('', '') };
    }
    for (const { component, text, nodes, owner } of componentFile
      ? getTemplates(componentFile)
      : []) {
      const identity =
        text === span.file.text &&
        computeTemplateIdentity(ng, owner, nodes, span, (selectedNodes) =>
          findWorkspaceNames(component, selectedNodes),
        );
      if (identity) {
        return identity;
      }
    }
    if ('statements' in span.file && /\.[cm]?[jt]sx?$/.test(span.file.fileName)) {
      const compiled = program.getProgramFor(span.file);
      const isInProgram = compiled.getSourceFile(span.file.fileName) === span.file;
      return computeSourceIdentity(
        ts,
        span,
        isInProgram ? createNameCollector(compiled) : undefined,
      );
    }
    const text = createExcerpt(span.file.text.slice(span.start, span.end), 16);
    return { scope: '', text: `«${text}»`, hint: createIdentityHint(text, '') };
  };
}

/** Lists the template variables that are in scope at a node. */
function listVariablesInScope({ node, parent }: TreeNode): string[] {
  const { variables = [], item, expressionAlias } = node as OptionalNodeProperties;
  return [
    ...[...variables, item, expressionAlias].flatMap((variable) => variable?.name ?? []),
    ...(parent ? listVariablesInScope(parent) : []),
  ];
}
