import type * as ts from 'typescript';
import { excerpt, hintOf, type Identity } from '../../model/identity';
import { spanOf } from '../span';
import { decoratedClasses } from '../syntax';
import { flattenTemplate, type TreeNode } from '../template/flatten';
import type { TemplateTypeChecker, Toolchain } from '../toolchain';
import { sourceIdentity } from './source';
import { templateIdentity } from './template';

interface Template {
  readonly component: string;
  /** The text that its offsets count in: for an inline template, the whole source file. */
  readonly text: string | undefined;
  readonly nodes: readonly TreeNode[];
}

/** Works out the identity of a diagnostic. Angular gives one in a template its component's file. */
export type Identifier = (
  diagnostic: Pick<ts.Diagnostic, 'file' | 'start' | 'length'> & {
    readonly sourceFile?: ts.SourceFile | undefined;
  },
) => Identity;

export function createIdentifier({ ts, ng }: Toolchain, checker: TemplateTypeChecker): Identifier {
  const cache = new Map<ts.SourceFile, Template[]>();
  const templatesIn = (file: ts.SourceFile): Template[] => {
    const templates =
      cache.get(file) ??
      decoratedClasses(ts, file).map((declaration) => {
        const roots = checker.getTemplate(declaration) ?? [];
        return {
          component: declaration.name?.text ?? 'default',
          text: roots[0]?.sourceSpan.start.file.content,
          nodes: flattenTemplate(ng, roots).sort((a, b) => a.start - b.start),
        };
      });
    cache.set(file, templates);
    return templates;
  };

  return (diagnostic) => {
    const span = spanOf(diagnostic);
    if (!span) {
      return { scope: '', text: '«»', hint: hintOf('', '') };
    }
    const componentFile = diagnostic.sourceFile;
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
