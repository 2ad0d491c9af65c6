import type * as ts from 'typescript';
import { familyOf } from '../../model/code-families';
import type { Cause } from '../../model/finding';
import { isInPackage } from '../../analysis/types';
import { isAccess } from '../../ngtsc/syntax';
import { memoized, uniqueBy } from '../../util/collections';
import { relativePath } from '../../util/files/paths';
import { count } from '../../util/words';
import type { Demand, FlowGraph } from './graph';
import { hasKind } from './kinds';
import { declarationAround, offsetOf, pathOf } from './places';
import { type Cell, KINDS } from './slots';

/** The code families for reading from or calling a value that is possibly null or undefined. */
const POSSIBLY_ABSENT = ['TS2531', 'TS2721'];
/** The code families for a property or index that a type does not have. */
const NO_SUCH_MEMBER = ['TS2339', 'TS7053', 'TS7015'];

/**
 * Finds the declarations that cause a diagnostic. For "'user.name' is possibly 'null'", the cause
 * is the declaration `name: string | null`, reported as "`User.name` may be null".
 */
export class Causes {
  constructor(
    private readonly graph: FlowGraph,
    private readonly workspaceRoot: string,
  ) {}

  of(diagnostic: ts.Diagnostic): Cause[] {
    const demand = this.graph.demands.get(diagnostic);
    const all = demand ? this.causesOf(demand, familyOf(`TS${diagnostic.code}`)) : [];
    return uniqueBy(all, (cause) => JSON.stringify(cause));
  }

  private causesOf({ node, site, cells }: Demand, family: string): Cause[] {
    const { values } = this.graph;
    const { ts, checker } = values;
    const access = [node, node.parent].find((item) => isAccess(ts, item));
    if (NO_SUCH_MEMBER.includes(family) && cells.length === 0) {
      const type = access && checker.getTypeAtLocation(access.expression).getNonNullableType();
      const declaration = type?.getSymbol()?.declarations?.[0];
      return declaration && !isInPackage(declaration)
        ? [this.causeAt(declaration, 'lacks members that are read from it')]
        : [];
    }
    const value = POSSIBLY_ABSENT.includes(family)
      ? values.ofExpression(node as ts.Expression)
      : undefined;
    const origins = value ? KINDS.flatMap(value.sources) : [...(site?.origins ?? [])];
    return [
      ...origins
        .filter((cell) => this.isMade(cell))
        .map(({ slot, kind }) => this.causeAt(slot.node, `may be ${kind}`)),
      ...(site ? [...site.needs] : cells)
        .filter(
          ({ kind, slot }) => kind !== 'written' || this.graph.writer.isFromInflows(slot.root),
        )
        .map(this.causeOfLack),
    ];
  }

  /** Describes a declaration that lacks a change, and counts the uses that the change breaks. */
  private readonly causeOfLack = memoized((cell: Cell): Cause => {
    const { slot, kind } = cell;
    const uses = new Set(
      [...this.graph.closureOf([cell])].flatMap(({ obstacles }) => [...obstacles]),
    );
    const cost =
      uses.size > 0 ? `, and ${count(uses.size, 'use relies', 'uses rely')} on that` : '';
    return this.causeAt(slot.node, kind === 'written' ? 'has no type' : `denies ${kind}${cost}`);
  });

  /** Whether the code already has a change, that is, its type includes that null or undefined. */
  private isMade({ slot: { role, node }, kind }: Cell): boolean {
    const { values } = this.graph;
    const { type, questionToken } = node.parent as Partial<ts.PropertyDeclaration>;
    return (
      role === 'written' &&
      kind !== 'written' &&
      ((kind === 'undefined' && type === node && questionToken !== undefined) ||
        hasKind(values, values.checker.getTypeFromTypeNode(node as ts.TypeNode), kind))
    );
  }

  private causeAt(node: ts.Node, problem: string): Cause {
    const { ts } = this.graph.values;
    const declaration = declarationAround(ts, node);
    const file = declaration.getSourceFile();
    return {
      file: relativePath(this.workspaceRoot, file.fileName),
      line: file.getLineAndCharacterOfPosition(offsetOf(declaration)).line + 1,
      name: pathOf(ts, declaration).join('.'),
      problem,
    };
  }
}
