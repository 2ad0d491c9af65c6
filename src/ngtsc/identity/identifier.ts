import type * as ts from 'typescript';
import { excerpt, hintOf, type Identity } from '../../model/identity';
import type { Compilation } from '../private-api';
import type { FileSpan } from '../span';
import { decoratedClasses } from '../syntax';
import { flattenTemplate, type TreeNode } from '../template/flatten';
import { sourceIdentity } from './source';
import { templateIdentity } from './template';

interface Template {
  readonly component: string;
  /** The text that its offsets count in: for an inline template, the whole source file. */
  readonly text: string | undefined;
  readonly nodes: readonly TreeNode[];
}

/** Works out the identity of a finding. One in a template comes with its component's file. */
export type Identifier = (span: FileSpan | undefined, componentFile?: ts.SourceFile) => Identity;

export function createIdentifier(program: Compilation): Identifier {
  const { ts, ng } = program.toolchain;
  const cache = new Map<ts.SourceFile, Template[]>();
  const templatesIn = (file: ts.SourceFile): Template[] => {
    const templates =
      cache.get(file) ??
      decoratedClasses(ts, file).map((declaration) => {
        const roots = program.templateOf(declaration) ?? [];
        return {
          component: declaration.name?.text ?? 'default',
          text: roots[0]?.sourceSpan.start.file.content,
          nodes: flattenTemplate(ng, roots).sort((a, b) => a.start - b.start),
        };
      });
    cache.set(file, templates);
    return templates;
  };

  return (span, componentFile) => {
    if (!span) {
      return { scope: '', text: '«»', hint: hintOf('', '') };
    }
    for (const { component, text, nodes } of componentFile ? templatesIn(componentFile) : []) {
      const identity = text === span.file.text && templateIdentity(ng, component, nodes, span);
      if (identity) {
        return identity;
      }
    }
    if ('statements' in span.file && /\.[cm]?[jt]sx?$/.test(span.file.fileName)) {
      return sourceIdentity(ts, span);
    }
    const text = excerpt(span.file.text.slice(span.start, span.end), 16);
    return { scope: '', text: `«${text}»`, hint: hintOf(text, '') };
  };
}
