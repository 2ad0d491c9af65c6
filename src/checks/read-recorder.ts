import type * as ts from 'typescript';
import type { Ts } from '../ngtsc/toolchain';
import { isInNodeModules } from '../util/files/paths';

/** The methods of a node that hand over its text or its children. */
const READING_METHODS = ['getText', 'getFullText', 'getChildren', 'forEachChild'] as const;

type ReadingMethods = Record<
  (typeof READING_METHODS)[number],
  (this: ts.Node, ...args: unknown[]) => unknown
>;

/**
 * Records the other files whose code the checks print or walk. The cache otherwise follows only
 * what a file exports, so it would miss an edit to a function body that a check has looked at.
 *
 * Any symbol or type leads to the nodes of other files, so the recording is done by the functions
 * that read a node. The type checker does not use them, so a question about types records nothing.
 */
export class ReadRecorder {
  /** The TypeScript that checks get. Its `forEachChild` records the node's file. */
  readonly ts: Ts;
  private reader: { readonly file: ts.SourceFile; readonly reads: string[] } | undefined;

  constructor(original: Ts) {
    const forEachChild: Ts['forEachChild'] = (node, visitNode, visitList) => {
      this.record(node);
      return original.forEachChild(node, visitNode, visitList);
    };
    this.ts = Object.create(original, { forEachChild: { value: forEachChild } }) as Ts;
  }

  /** Runs an action, during which the methods of all nodes record. Afterwards they are restored. */
  observeNodes(action: () => void): void {
    const sample = this.ts.createSourceFile('sample.ts', ';', this.ts.ScriptTarget.Latest);
    const prototype = Object.getPrototypeOf(sample.statements[0]) as ReadingMethods;
    const originals = READING_METHODS.map((name) => [name, prototype[name]] as const);
    const record = this.record.bind(this);
    for (const [name, method] of originals) {
      prototype[name] = function (...args) {
        record(this);
        return method.apply(this, args);
      };
    }
    try {
      action();
    } finally {
      Object.assign(prototype, Object.fromEntries(originals));
    }
  }

  /** Runs an action that checks `file`, and adds the other files that it reads to `reads`. */
  collect(file: ts.SourceFile, reads: string[], action: () => void): void {
    const outer = this.reader;
    this.reader = { file, reads };
    try {
      action();
    } finally {
      this.reader = outer;
    }
  }

  private record(node: ts.Node | undefined): void {
    if (!this.reader) {
      return;
    }
    const { file, reads } = this.reader;
    // A node that the type checker has made up belongs to no file.
    const name = (node?.getSourceFile() ?? file).fileName;
    if (name !== file.fileName && !isInNodeModules(name) && !reads.includes(name)) {
      reads.push(name);
    }
  }
}
