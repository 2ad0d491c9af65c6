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

/** The codes that say that a value does not fit a type. */
const MISMATCH = new Set([2322, 2345, 2375, 2379, 2412, 2416, 2769]);
/** Those of a declaration that is `any` for want of a type, and of a use of one. */
const UNTYPED = new Set([7005, 7006, 7008, 7034]);
const UNASSIGNED = new Set([2454, 2564]);
const UNINDEXED = 7053;

/** What a diagnostic is about. */
export interface Demand {
  readonly node: ts.Node;
  /** Where it stands, if it is a mismatch. */
  readonly site?: Site | undefined;
  /** The changes that would clear it. None are known where it is empty. */
  readonly cells: readonly Cell[];
}

/**
 * Where values flow in a program and its templates, and so which types have to widen together.
 * It only predicts: the compiler has the last word on every fix.
 */
export class FlowGraph {
  readonly values: Values;
  readonly writer: SlotWriter;
  readonly demands = new Map<ts.Diagnostic, Demand>();
  /** The functions whose result some caller takes. */
  readonly heeded: ReadonlySet<ts.Node>;
  private readonly flows: Flows;
  /** The changes that break something, or need one that does. */
  private readonly blocked = new Set<Cell>();

  /** @param only The sources to read, beside their templates. The default is all. */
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

  /** Some changes and all that they need. */
  closureOf(cells: readonly Cell[]): Set<Cell> {
    const found = new Set(cells);
    found.forEach(({ needs }) => needs.forEach((cell) => found.add(cell)));
    return found;
  }

  /** Whether a diagnostic can be cleared without a new one. */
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

  /** The site of an error, and those whose errors it hides: a call reports one argument only. */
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

  private solve(): void {
    const demands = [...this.demands.values()];
    const failing = new Set(demands.map(({ site }) => site));
    // A site that keeps its error cannot get a second one, so it binds only once it is cleared.
    this.link([...this.flows.sites.values()].filter((site) => !failing.has(site)));
    this.block();
    this.link(demands.filter((demand) => this.isViable(demand)).flatMap(({ site }) => site ?? []));
    this.block();
  }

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

  private block(): void {
    const wanted = this.closureOf([...this.demands.values()].flatMap(({ cells }) => cells));
    const users = indexBy(wanted, ({ needs }) => needs);
    for (const cell of wanted) {
      if (cell.obstacles.size > 0 || !this.writer.editsOf(cell.slot.root, [cell])) {
        this.blocked.add(cell);
      }
    }
    // A set visits what is added to it while it is walked.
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
