import type * as ts from 'typescript';
import type { FileEdit, FindingFix, Retyping } from '../../model/finding';
import { groupBy, memoized } from '../../util/collections';
import { relativePath } from '../../util/files/paths';
import type { Splice } from '../../util/files/splice';
import type { Demand, FlowGraph } from '../flow/graph';
import { declarationAround, offsetOf, pathOf } from '../flow/places';
import type { Cell, Slot } from '../flow/slots';
import { widenEventParameter } from './event-parameter';
import { guardFilter } from './filter-guard';
import { declareResult } from './return-types';

/**
 * Proposes the fixes that change declared types. Each fix has all the changes its finding needs.
 */
export class TypeFixes {
  /** The changes of all the fixes that the flow graph considers possible. */
  private readonly planned: ReadonlySet<Cell>;

  constructor(
    private readonly graph: FlowGraph,
    private readonly workspaceRoot: string,
  ) {
    const viable = [...graph.demands.values()].filter((demand) => graph.isViable(demand));
    this.planned = graph.closureOf(viable.flatMap(({ cells }) => cells));
  }

  fixOf(diagnostic: ts.Diagnostic): FindingFix | undefined {
    const { graph } = this;
    const demand = graph.demands.get(diagnostic);
    const local =
      demand &&
      (declareResult(graph, demand.node, diagnostic.code) ??
        widenEventParameter(graph, demand) ??
        guardFilter(graph.values, demand.node, diagnostic));
    if (local) {
      return this.localFix(local.node, local.edits);
    }
    if (!demand || !graph.isViable(demand) || this.waits(diagnostic)) {
      return undefined;
    }
    const cells = [...graph.closureOf(demand.cells)];
    const edits = [...groupBy(cells, ({ slot }) => slot.root)].flatMap(([slot, own]) =>
      this.inFile(slot.node, graph.writer.editsOf(slot, own) ?? []),
    );
    return edits.length > 0
      ? { isSafe: true, edits, retypes: cells.map(this.retypingOf) }
      : undefined;
  }

  /** Creates a fix that writes the type of one declaration. */
  localFix(node: ts.Node, edits: readonly Splice[]): FindingFix {
    return { isSafe: true, edits: this.inFile(node, edits), retypes: [this.retypingAt(node)] };
  }

  /**
   * Whether a fix must wait for a later pass, because it would build a type from values whose own
   * types are about to change.
   */
  waits(diagnostic: ts.Diagnostic): boolean {
    const demand: Demand | undefined = this.graph.demands.get(diagnostic);
    const own = this.graph.closureOf(demand?.cells ?? []);
    const isAboutToChange = (slot: Slot): boolean =>
      this.graph.writer.isFromInflows(slot) &&
      [...slot.inflows, ...slot.element.inflows]
        .flatMap(({ sources }) => sources())
        .some((cell) => this.planned.has(cell) && !own.has(cell));
    return [...own].some(({ slot }) => isAboutToChange(slot.root));
  }

  private readonly retypingOf = memoized(({ slot, kind }: Cell): Retyping => ({
    ...this.retypingAt(slot.node),
    kind: kind === 'written' ? undefined : kind,
  }));

  private retypingAt(node: ts.Node): Retyping {
    const { ts } = this.graph.values;
    const declaration = declarationAround(ts, node);
    const path = pathOf(ts, declaration);
    return {
      file: relativePath(this.workspaceRoot, node.getSourceFile().fileName),
      offset: node.getStart(),
      // An error in a call shows the name of the function, and not of the parameter.
      name: path.at(ts.isParameter(declaration) && node === declaration ? -2 : -1) ?? '',
      declaredAt: offsetOf(declaration),
      owner: path[0] ?? '',
    };
  }

  private inFile(node: ts.Node, edits: readonly Splice[]): FileEdit[] {
    const file = relativePath(this.workspaceRoot, node.getSourceFile().fileName);
    return edits.map((edit) => ({ file, ...edit }));
  }
}
