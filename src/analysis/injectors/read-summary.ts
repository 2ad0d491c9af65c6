import type * as ts from 'typescript';
import type { SourceSummary } from '../../model/code-summary';
import type { Span } from '../../model/template-nodes';
import { descendantsOf } from '../../model/template-walk';
import type { Compilation } from '../../ngtsc/private-api/compilation';
import { getResolvedImports } from '../../ngtsc/private-api/module-resolution';
import { getMetadataProperty, resolveTemplateUrl } from '../../ngtsc/syntax';
import { type TemplateContent, toTemplateContent } from '../../ngtsc/template/read-template';
import { isInNodeModules } from '../../util/files/paths';
import type { TrackedFiles } from '../../util/files/tracked-files';
import { readsDialogData } from '../dialog-data';
import { isAssignedInTemplate } from '../member-assignments';
import { summarizeSource } from './source-summary';
import { outlineTemplate } from './template-outline';

const CHANGED_LIST =
  /\.([\w$]+)[!?]?(?:\.(?:push|pop|shift|unshift|splice|sort|reverse)\(|\[[^\]]*\] = )/g;

/**
 * Summarises a source file with the templates of its components.
 *
 * @param files Is given if the compiler has left out the file's templates, to read them from.
 */
export function readSummary(
  program: Compilation,
  file: ts.SourceFile,
  files: TrackedFiles | undefined,
): SourceSummary {
  const { ts } = program.toolchain;
  const imports = getResolvedImports(program.original, file) ?? {};
  return summarizeSource(ts, file, {
    resolve: (specifier) => {
      const [target] = imports[specifier] ?? [];
      return target && !isInNodeModules(target) ? target : specifier;
    },
    readComponent: (component) => {
      const template = readTemplate(program, component, files);
      const { text = '', roots } = template ?? {};
      const reads = descendantsOf(roots ?? []).filter((node) => node.kind === 'read');
      const textOf = ({ start, end }: Span): string => text.slice(start, end);
      const changedLists = new Set(
        [...component.getText().matchAll(CHANGED_LIST)].map(([, name]) => name),
      );
      const changedBindings = reads.flatMap(({ name, parent }) =>
        parent.kind === 'attribute' && changedLists.has(name) ? parent.name : [],
      );
      return {
        ...(changedBindings.length > 0 && { changedBindings }),
        ...(roots && { template: outlineTemplate(roots) }),
        ...(readsDialogData(ts, component, template) && { needsDialogData: true }),
        assignedProperties: reads
          .filter((read) => read.operands.length > 0 && isAssignedInTemplate(read, { textOf }))
          .map(({ name }) => name),
      };
    },
  }).summary;
}

/** Reads a template that is given by a string literal. Every worker must get the same result. */
function readTemplate(
  program: Compilation,
  component: ts.ClassDeclaration,
  files: TrackedFiles | undefined,
): TemplateContent | undefined {
  const { ts, ng } = program.toolchain;
  const url = resolveTemplateUrl(ts, component);
  const inline = getMetadataProperty(ts, component, 'template');
  const literal = inline && ts.isStringLiteralLike(inline) ? inline.text : undefined;
  if (url === undefined && literal === undefined) {
    return undefined;
  }
  const source = files && (url ? files.read(url) : literal);
  const nodes = !files
    ? program.getTemplate(component)
    : source === undefined
      ? undefined
      : ng.parseTemplate(source, '').nodes;
  return nodes && toTemplateContent(ng, nodes);
}
