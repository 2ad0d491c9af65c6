import type * as ts from 'typescript';
import { groupBy } from '../util/collections';
import { isInNodeModules, getRelativePath } from '../util/files/paths';
import type { TrackedFiles } from '../util/files/tracked-files';
import { LIMITS, assertSizeWithinLimit, createTooDeepError } from '../util/limits';
import { getDeclarationName } from './syntax';
import { flattenTemplate } from './template/flatten';
import type { Toolchain } from './toolchain';

/** Reads sources and templates, and rejects any that is too large or too deep for the compilers. */
export class LimitedReader {
  constructor(
    private readonly toolchain: Toolchain,
    private readonly workspaceRoot: string,
    private readonly files: TrackedFiles,
  ) {}

  /** Runs `parse`, and throws if the file exceeds a limit. Files in node_modules are exempt. */
  readSource<T extends ts.SourceFile | undefined>(file: string, parse: () => T): T {
    if (isInNodeModules(file)) {
      return parse();
    }
    const { ts } = this.toolchain;
    const name = getRelativePath(this.workspaceRoot, file);
    assertSizeWithinLimit('source', name, this.files.getSize(file));
    const visit = (node: ts.Node, depth: number): void => {
      if (depth > LIMITS.source.depth) {
        throw createTooDeepError('source', name);
      }
      if (
        ts.isPropertyAssignment(node) &&
        getDeclarationName(node) === 'template' &&
        ts.isStringLiteralLike(node.initializer)
      ) {
        this.assertTemplateWithinLimits(name, node.initializer.text);
      }
      ts.forEachChild(node, (child) => visit(child, depth + 1));
    };
    return catchStackOverflow('source', name, () => {
      const sourceFile = parse();
      sourceFile?.statements.forEach((statement) => visit(statement, 1));
      return sourceFile;
    });
  }

  readTemplate(file: string): string {
    const name = getRelativePath(this.workspaceRoot, file);
    assertSizeWithinLimit('template', name, this.files.getSize(file));
    const text = this.files.read(file) ?? '';
    this.assertTemplateWithinLimits(name, text);
    return text;
  }

  /**
   * Throws if a template is too large or too deeply nested. Each level of nesting needs a tag or a
   * punctuation character, so counting those accepts most templates without parsing them.
   */
  private assertTemplateWithinLimits(name: string, text: string): void {
    const { ng } = this.toolchain;
    const { depth: limit } = LIMITS.template;
    const hasMany = (part: string, pattern: RegExp): boolean =>
      part.length > limit && (part.match(pattern)?.length ?? 0) > limit;
    const assertDepth = <T>(roots: readonly T[], getChildren: (node: T) => readonly T[]): void => {
      for (let level = roots, depth = 1; level.length > 0; level = level.flatMap(getChildren)) {
        if (depth++ > limit) {
          throw createTooDeepError('template', name);
        }
      }
    };
    assertSizeWithinLimit('template', name, text.length);
    catchStackOverflow('template', name, () => {
      if (hasMany(text, /<\w|[{]/g)) {
        // The HTML parser does not recurse, so it cannot overflow the stack as later steps can.
        const { rootNodes } = new ng.HtmlParser().parse(text, name);
        assertDepth<object>(rootNodes, (node) => (node as { children?: object[] }).children ?? []);
      }
      if (text.split(/<\/?\w/).some((part) => hasMany(part, /[^\w\s]/g))) {
        const nodes = flattenTemplate(ng, ng.parseTemplate(text, name).nodes);
        const children = groupBy(nodes, ({ parent }) => parent);
        const roots = nodes.filter(({ parsed }) => parsed);
        assertDepth(roots, (node) => children.get(node) ?? []);
      }
    });
  }
}

/** Runs an action, and turns a stack overflow into a `UserError` about the file's depth. */
function catchStackOverflow<T>(kind: 'source' | 'template', name: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof RangeError ? createTooDeepError(kind, name) : error;
  }
}
