import type * as ts from 'typescript';
import { groupBy } from '../util/collections';
import { isInNodeModules, relativePath } from '../util/files/paths';
import type { TrackedFiles } from '../util/files/tracked-files';
import { LIMITS, refuseLarge, tooDeep } from '../util/limits';
import { nameOf } from './syntax';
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
  source<T extends ts.SourceFile | undefined>(file: string, parse: () => T): T {
    if (isInNodeModules(file)) {
      return parse();
    }
    const { ts } = this.toolchain;
    const name = relativePath(this.workspaceRoot, file);
    refuseLarge('source', name, this.files.sizeOf(file));
    const visit = (node: ts.Node, depth: number): void => {
      if (depth > LIMITS.source.depth) {
        throw tooDeep('source', name);
      }
      if (
        ts.isPropertyAssignment(node) &&
        nameOf(node) === 'template' &&
        ts.isStringLiteralLike(node.initializer)
      ) {
        this.measure(name, node.initializer.text);
      }
      ts.forEachChild(node, (child) => visit(child, depth + 1));
    };
    return unlessOverflowing('source', name, () => {
      const source = parse();
      source?.statements.forEach((statement) => visit(statement, 1));
      return source;
    });
  }

  template(file: string): string {
    const name = relativePath(this.workspaceRoot, file);
    refuseLarge('template', name, this.files.sizeOf(file));
    const text = this.files.read(file) ?? '';
    this.measure(name, text);
    return text;
  }

  /**
   * Throws if a template is too large or too deeply nested. Each level of nesting needs a tag or a
   * punctuation character, so counting those accepts most templates without parsing them.
   */
  private measure(name: string, text: string): void {
    const { ng } = this.toolchain;
    const { depth: limit } = LIMITS.template;
    const hasMany = (part: string, signs: RegExp): boolean =>
      part.length > limit && (part.match(signs)?.length ?? 0) > limit;
    const refuse = <T>(roots: readonly T[], childrenOf: (node: T) => readonly T[]): void => {
      for (let level = roots, depth = 1; level.length > 0; level = level.flatMap(childrenOf)) {
        if (depth++ > limit) {
          throw tooDeep('template', name);
        }
      }
    };
    refuseLarge('template', name, text.length);
    unlessOverflowing('template', name, () => {
      if (hasMany(text, /<\w|[{]/g)) {
        // The HTML parser does not recurse, so it cannot overflow the stack as later steps can.
        const { rootNodes } = new ng.HtmlParser().parse(text, name);
        refuse<object>(rootNodes, (node) => (node as { children?: object[] }).children ?? []);
      }
      if (text.split(/<\/?\w/).some((part) => hasMany(part, /[^\w\s]/g))) {
        const nodes = flattenTemplate(ng, ng.parseTemplate(text, name).nodes);
        const children = groupBy(nodes, ({ parent }) => parent);
        const roots = nodes.filter(({ parsed }) => parsed);
        refuse(roots, (node) => children.get(node) ?? []);
      }
    });
  }
}

/** Runs an action, and turns a stack overflow into a `UserError` about the file's depth. */
function unlessOverflowing<T>(kind: 'source' | 'template', name: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof RangeError ? tooDeep(kind, name) : error;
  }
}
