import type * as ts from 'typescript';
import type { Compilation } from '../../ngtsc/private-api/compilation';
import { isAccess, nameOf } from '../../ngtsc/syntax';
import { flaggedNode } from '../../ngtsc/template/generated-code';
import { indexBy } from '../../util/collections';
import { isInNodeModules } from '../../util/files/paths';
import { SlotWriter } from './edits';
import { Flows, type Site } from './flows';
import { SiteFinder } from './sites';
import { type Cell, Slots } from './slots';
import { ELEMENT, UNBOUND } from './term';
import { Values } from './values';

/** The TypeScript error codes that say that a value is not assignable to a type. */
const MISMATCH = new Set([2322, 2345, 2375, 2379, 2412, 2416, 2769]);
/** The codes for a declaration that is implicitly `any`, and for a use of such a declaration. */
const UNTYPED = new Set([7005, 7006, 7008, 7034]);
/** The codes for a variable that is used before it is assigned, and an uninitialised property. */
const UNASSIGNED = new Set([2454, 2564]);
/** The code for `object[key]` on a type without an index signature. */
const UNINDEXED = 7053;

/**
 * What it would take to fix one diagnostic. For the error in `name: string = null`, that is the
 * change "add `null` to the type of `name`".
 */
export interface Demand {
  /** The node that the diagnostic is reported on. */
  readonly node: ts.Node;
  /** The site of the error, if the error says that a value is not assignable. */
  readonly site?: Site | undefined;
  /** The changes that would clear the diagnostic. The list is empty if no fix is known. */
  readonly cells: readonly Cell[];
}

/**
 * Finds out where values flow in a program and its templates, and from that, which types have to be
 * widened together.
 *
 * The nodes of the graph are possible changes to types (`SlotChange`). Each place where a value
 * meets a type (`FlowSite`) adds edges: for `b = a`, adding `null` to `a` requires adding it to
 * `b`. A diagnostic's fix is the changes that it needs and all that those require in turn. There is
 * no fix if one of these changes would break other code, such as `b.length`.
 *
 * The graph only predicts. Every fix is verified with the compiler afterwards.
 */
export class FlowGraph {
  readonly values: Values;
  readonly writer: SlotWriter;
  readonly demands = new Map<ts.Diagnostic, Demand>();
  /** The functions whose return value is used by at least one caller. */
  readonly heeded: ReadonlySet<ts.Node>;
  private readonly flows: Flows;
  /** The changes that break code or cannot be written, and the changes that require those. */
  private readonly blocked = new Set<Cell>();

  /** @param only The source files to analyse, in addition to the templates. The default is all. */
  constructor(
    program: Compilation,
    diagnostics: readonly ts.Diagnostic[],
    only?: ReadonlySet<string>,
  ) {
    const { ts } = program.toolchain;
    const checker = program.current.getTypeChecker();
    const isOwn = ({ fileName, isDeclarationFile }: ts.SourceFile): boolean =>
      !isDeclarationFile && !isInNodeModules(fileName) && !fileName.endsWith('.json');
    const isEditable = (file: ts.SourceFile): boolean =>
      isOwn(file) &&
      program.original.getSourceFile(file.fileName) === file &&
      !program.isGenerated(file);
    this.values = new Values(ts, checker, new Slots(ts, checker, isEditable));
    this.flows = new Flows(this.values);
    this.writer = new SlotWriter(
      this.values,
      (property) => isRequiredInput(program, property),
      program.current.getCompilerOptions().emitDecoratorMetadata === true,
    );
    const finder = new SiteFinder(this.values, this.flows);
    this.heeded = finder.heeded;
    program.current
      .getSourceFiles()
      .filter(
        (file) => isOwn(file) && (program.isGenerated(file) || (only?.has(file.fileName) ?? true)),
      )
      .forEach((file) => finder.read(file, !isEditable(file)));
    for (const diagnostic of diagnostics) {
      const node = flaggedNode(program, diagnostic);
      if (
        node &&
        program.current.getSourceFile(node.getSourceFile().fileName) === node.getSourceFile()
      ) {
        this.demands.set(diagnostic, this.demandAt(node, diagnostic.code));
      }
    }
    this.solve();
  }

  /** Returns the given changes, and every change that they require directly or indirectly. */
  closureOf(cells: readonly Cell[]): Set<Cell> {
    const found = new Set(cells);
    found.forEach(({ needs }) => needs.forEach((cell) => found.add(cell)));
    return found;
  }

  /** Whether a diagnostic can be cleared without causing a new one. */
  isViable({ cells }: Demand): boolean {
    return cells.length > 0 && !cells.some((cell) => this.blocked.has(cell));
  }

  private demandAt(node: ts.Node, code: number): Demand {
    const { values } = this;
    const { ts } = values;
    if (MISMATCH.has(code)) {
      const sites = this.sitesAt(node);
      const cells = sites.some(({ isHopeless }) => isHopeless)
        ? []
        : sites.flatMap(({ needs }) => [...needs]);
      return { node, site: sites[0], cells };
    }
    const access =
      code === UNINDEXED ? ts.findAncestor(node, ts.isElementAccessExpression) : undefined;
    const declaration = ts.findAncestor(node, (item) => !ts.isMemberName(item));
    // Find the type to change. 2454 and 7005 are reported on a variable's name or on a use of it,
    // and the other codes on a declaration.
    const term = access
      ? values.ofExpression(access.expression).at(ELEMENT)
      : !(UNTYPED.has(code) || UNASSIGNED.has(code)) || !declaration
        ? undefined
        : code === 2454 || code === 7005
          ? values.ofReference(node as ts.Expression)
          : values.ofDeclaration(declaration, UNBOUND);
    const cells = term?.receivers('undefined') ?? [];
    return {
      node,
      cells: UNASSIGNED.has(code)
        ? cells
        : cells
            .filter(({ slot }) => slot.role !== 'written')
            .map(({ slot }) => slot.root.cells.written),
    };
  }

  /**
   * Returns the site of an error, followed by the sites whose errors it may hide: the compiler
   * reports only the first bad argument of a call.
   */
  private sitesAt(flagged: ts.Node): Site[] {
    const { ts } = this.values;
    const { sites } = this.flows;
    const callee = isAccess(ts, flagged.parent) ? flagged.parent : flagged;
    const isCallee = ts.isCallOrNewExpression(callee.parent) && callee.parent.expression === callee;
    const node = isCallee
      ? callee.parent.arguments?.[0]
      : ts.findAncestor(flagged, (item) => sites.has(item) || (ts.isBlock(item) && 'quit'));
    const all = (node && ts.isCallOrNewExpression(node.parent) && node.parent.arguments) || [];
    const later = [...all].filter((item) => node && item.pos > node.pos);
    return [...(node ? [node] : []), ...later].flatMap((item) => sites.get(item) ?? []);
  }

  /** Adds the edges of the graph, and works out which changes are blocked. */
  private solve(): void {
    const demands = [...this.demands.values()];
    const failing = new Set(demands.map(({ site }) => site));
    // A site that keeps its error cannot get a second one. So the links of a failing site count
    // only if its error is going to be fixed.
    this.link([...this.flows.sites.values()].filter((site) => !failing.has(site)));
    this.block();
    this.link(demands.filter((demand) => this.isViable(demand)).flatMap(({ site }) => site ?? []));
    this.block();
  }

  /**
   * Turns the links of some sites into edges between changes, or into code that a change breaks.
   */
  private link(sites: readonly Site[]): void {
    for (const { node, links } of sites) {
      for (const [sources, receivers] of links) {
        for (const source of sources) {
          receivers?.forEach((cell) => source.needs.add(cell));
          if (!receivers) {
            source.obstacles.add(node);
          }
        }
      }
    }
  }

  /** Marks the changes that cannot be made, and then every change that requires one of them. */
  private block(): void {
    const wanted = this.closureOf([...this.demands.values()].flatMap(({ cells }) => cells));
    const users = indexBy(wanted, ({ needs }) => needs);
    for (const cell of wanted) {
      if (cell.obstacles.size > 0 || !this.writer.editsOf(cell.slot.root, [cell])) {
        this.blocked.add(cell);
      }
    }
    // `forEach` also visits the items that are added to the set during the loop.
    this.blocked.forEach((cell) => users.get(cell)?.forEach((user) => this.blocked.add(user)));
  }
}

export function isRequiredInput(program: Compilation, property: ts.PropertyDeclaration): boolean {
  const { ts } = program.toolchain;
  const owner = property.parent;
  const inputs =
    ts.isClassDeclaration(owner) && ts.getDecorators(owner)
      ? program.metadataOf(owner)?.inputs
      : undefined;
  return inputs?.getByClassPropertyName(nameOf(property))?.required === true;
}
