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

/** Proposes the fixes that change declared types: for each finding, all that it takes. */
export class TypeFixes {
  /** The changes of every fix that is proposed. */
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

  /** A fix that writes the type of one declaration. */
  localFix(node: ts.Node, edits: readonly Splice[]): FindingFix {
    return { isSafe: true, edits: this.inFile(node, edits), retypes: [this.retypingAt(node)] };
  }

  /** Whether a type would be made from values whose own types are about to change. */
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
      // An error in a call shows the function's name, and not the parameter's.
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
