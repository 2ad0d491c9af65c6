import type * as ts from 'typescript';
import type { Failure } from '../../model/finding';
import type { Compilation } from '../../ngtsc/private-api/compilation';
import { isAccess, getDeclarationName } from '../../ngtsc/syntax';
import { findDiagnosticNode } from '../../ngtsc/template/generated-code';
import { computeLazily, groupBy, indexBy } from '../../util/collections';
import { isInNodeModules } from '../../util/files/paths';
import { toFailure } from '../failures';
import { findOwningModel } from './declarations';
import { SlotWriter } from './slot-writer';
import { FlowTracker, type FlowSite } from './flow-tracker';
import { SiteFinder } from './site-finder';
import { type SlotChange, SlotRegistry } from './slots';
import { ELEMENT_STEP, NO_BINDINGS } from './term';
import { ProgramTermReader } from './term-reader';

/** The TypeScript error codes that say that a value is not assignable to a type. */
const NOT_ASSIGNABLE_CODES = new Set([2322, 2345, 2375, 2379, 2412, 2416, 2769]);
/** The codes for a declaration that is implicitly `any`, and for a use of such a declaration. */
const IMPLICIT_ANY_CODES = new Set([7005, 7008, 7034]);
const UNTYPED_PARAMETER_CODE = 7006;
/** The codes for a variable that is used before it is assigned, and an uninitialised property. */
const UNASSIGNED_CODES = new Set([2454, 2564]);
/** The code for `object[key]` on a type without an index signature. */
const NO_INDEX_SIGNATURE_CODE = 7053;

/**
 * What it would take to fix one diagnostic. For the error in `name: string = null`, that is the
 * change "add `null` to the type of `name`".
 */
export interface FixRequirement {
  /** The node that the diagnostic is reported on. */
  readonly node: ts.Node;
  /** The site of the error, if the error says that a value is not assignable. */
  readonly site?: FlowSite | undefined;
  /** The changes that would clear the diagnostic. The list is empty if no fix is known. */
  readonly changes: readonly SlotChange[];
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
  readonly reader: ProgramTermReader;
  readonly writer: SlotWriter;
  readonly requirements = new Map<ts.Diagnostic, FixRequirement>();
  /** The functions whose return value is used by at least one caller. */
  readonly functionsWithUsedResult: ReadonlySet<ts.Node>;
  /** The uses that turn a value into a part of a URL. */
  readonly urlUses: ReadonlySet<ts.Node>;
  /** The sources and the generated code that the graph covers. */
  readonly files: readonly ts.SourceFile[];
  /** Whether the graph covers every file of the program. */
  readonly isWhole: boolean;
  /** The exceptions that left a file or a diagnostic out of the graph. */
  readonly failures: Failure[] = [];
  readonly flows: FlowTracker;
  /** Whether a file is one of the workspace's own sources. */
  readonly isEditable: (file: ts.SourceFile) => boolean;
  /** The changes that break code or cannot be written, and the changes that require those. */
  private readonly blockedChanges = new Set<SlotChange>();
  /** For each change that no other fix can unblock, the change that it requires and that is at fault. */
  private readonly forbiddenChanges = new Map<SlotChange, SlotChange>();

  /**
   * @param isGenerated Whether a tool has generated a file, so that its types must stay as they are.
   * @param only The source files to analyse, in addition to the templates. The default is all.
   */
  constructor(
    program: Compilation,
    diagnostics: readonly ts.Diagnostic[],
    readonly isGenerated: (file: ts.SourceFile) => boolean,
    only?: ReadonlySet<string>,
  ) {
    const { ts } = program.toolchain;
    const checker = program.current.getTypeChecker();
    const isWorkspaceSource = ({ fileName, isDeclarationFile }: ts.SourceFile): boolean =>
      !isDeclarationFile && !isInNodeModules(fileName) && !fileName.endsWith('.json');
    const isEditable = (file: ts.SourceFile): boolean =>
      isWorkspaceSource(file) &&
      program.original.getSourceFile(file.fileName) === file &&
      !program.isGenerated(file);
    this.isEditable = isEditable;
    this.reader = new ProgramTermReader(ts, checker, new SlotRegistry(ts, checker, isEditable));
    this.flows = new FlowTracker(this.reader);
    this.writer = new SlotWriter(
      this.reader,
      (property) => isRequiredInput(program, property),
      program.current.getCompilerOptions().emitDecoratorMetadata === true,
    );
    const finder = new SiteFinder(this.reader, this.flows);
    this.functionsWithUsedResult = finder.functionsWithUsedResult;
    this.isWhole = only === undefined;
    this.urlUses = finder.urlUses;
    this.files = program.current
      .getSourceFiles()
      .filter(
        (file) =>
          isWorkspaceSource(file) &&
          (program.isGenerated(file) || (only?.has(file.fileName) ?? true)),
      );
    const skippedFiles = new Set(
      this.files.filter(
        (file) => !this.attempt(file, () => finder.visitFile(file, !isEditable(file))),
      ),
    );
    for (const diagnostic of diagnostics) {
      this.attempt(diagnostic.file, () => {
        const node = findDiagnosticNode(program, diagnostic);
        const file = node?.getSourceFile();
        if (
          node &&
          file &&
          node !== file &&
          program.current.getSourceFile(file.fileName) === file &&
          !skippedFiles.has(file)
        ) {
          this.requirements.set(diagnostic, this.createRequirement(node, diagnostic.code));
        }
      });
    }
    this.solve();
  }

  /** Returns the given changes, and every change that they require directly or indirectly. */
  collectRequiredChanges(changes: readonly SlotChange[]): Set<SlotChange> {
    const found = new Set(changes);
    found.forEach(({ requiredChanges }) => requiredChanges.forEach((change) => found.add(change)));
    return found;
  }

  /** Whether a diagnostic can be cleared without causing a new one. */
  isFixable({ changes }: FixRequirement): boolean {
    return changes.length > 0 && !changes.some((change) => this.blockedChanges.has(change));
  }

  /** Returns a change that a fix needs, and that would break code or edit a type which must stay. */
  findForbiddenChange({ changes }: FixRequirement): SlotChange | undefined {
    return changes.map((change) => this.forbiddenChanges.get(change)).find(Boolean);
  }

  /** Runs one step of the analysis of a file. If it throws, records that and returns false. */
  attempt(file: ts.SourceFile | undefined, step: () => void): boolean {
    try {
      step();
      return true;
    } catch (error) {
      this.failures.push(toFailure(error, 'follow the values', file));
      return false;
    }
  }

  private createRequirement(node: ts.Node, code: number): FixRequirement {
    const { reader } = this;
    const { ts } = reader;
    if (NOT_ASSIGNABLE_CODES.has(code)) {
      const sites = this.findErrorSites(node);
      const changes = sites.some(({ isUnfixable }) => isUnfixable)
        ? []
        : sites.flatMap(({ requiredChanges }) => [...requiredChanges]);
      return { node, site: sites[0], changes };
    }
    const access =
      code === NO_INDEX_SIGNATURE_CODE
        ? ts.findAncestor(node, ts.isElementAccessExpression)
        : undefined;
    const declaration = ts.findAncestor(node, (item) => !ts.isMemberName(item));
    // A callback's parameter has no slot so far, because most of them get a type from the context.
    if (code === UNTYPED_PARAMETER_CODE && declaration && ts.isParameter(declaration)) {
      const slot = reader.slots.getSlot('annotation', declaration);
      return { node, changes: slot ? [slot.changes.written] : [] };
    }
    // Find the type to change. 2454 and 7005 are reported on a variable's name or on a use of it,
    // and the other codes on a declaration.
    const term = access
      ? reader.getExpressionTerm(access.expression).getPart(ELEMENT_STEP)
      : !(IMPLICIT_ANY_CODES.has(code) || UNASSIGNED_CODES.has(code)) || !declaration
        ? undefined
        : code === 2454 || code === 7005
          ? reader.getReferenceTerm(node as ts.Expression)
          : reader.getDeclarationTerm(declaration, NO_BINDINGS);
    const changes = term?.getReceivers('undefined') ?? [];
    return {
      node,
      changes: UNASSIGNED_CODES.has(code)
        ? changes
        : changes
            .filter(({ slot }) => slot.role !== 'written')
            .map(({ slot }) => slot.root.changes.written),
    };
  }

  /**
   * Returns the site of an error, followed by the sites whose errors it may hide: the compiler
   * reports only the first bad argument of a call.
   */
  private findErrorSites(flagged: ts.Node): FlowSite[] {
    const { ts } = this.reader;
    const { sites } = this.flows;
    const callee = isAccess(ts, flagged.parent) ? flagged.parent : flagged;
    const isCallee = ts.isCallOrNewExpression(callee.parent) && callee.parent.expression === callee;
    const node = isCallee
      ? callee.parent.arguments?.[0]
      : ts.findAncestor(flagged, (item) => sites.has(item) || (ts.isBlock(item) && 'quit'));
    const callArguments =
      (node && ts.isCallOrNewExpression(node.parent) && node.parent.arguments) || [];
    const laterArguments = [...callArguments].filter((item) => node && item.pos > node.pos);
    return [...(node ? [node] : []), ...laterArguments].flatMap((item) => sites.get(item) ?? []);
  }

  /** Adds the edges of the graph, and works out which changes are blocked. */
  private solve(): void {
    const requirements = [...this.requirements.values()];
    const failingSites = new Set(requirements.map(({ site }) => site));
    // A site that keeps its error cannot get a second one. So the links of a failing site count
    // only if its error is going to be fixed.
    this.addEdges([...this.flows.sites.values()].filter((site) => !failingSites.has(site)));
    this.markBlockedChanges();
    this.addEdges(
      requirements
        .filter((requirement) => this.isFixable(requirement))
        .flatMap(({ site }) => site ?? []),
    );
    this.markBlockedChanges();
  }

  /**
   * Turns the links of some sites into edges between changes, or into code that a change breaks.
   */
  private addEdges(sites: readonly FlowSite[]): void {
    for (const { node, links } of sites) {
      for (const [sources, receivers] of links) {
        for (const source of sources) {
          receivers?.forEach((change) => source.requiredChanges.add(change));
          if (!receivers) {
            source.brokenNodes.add(node);
          }
        }
      }
    }
  }

  /** Marks the changes that cannot be made, and then every change that requires one of them. */
  private markBlockedChanges(): void {
    const neededChanges = this.collectRequiredChanges(
      [...this.requirements.values()].flatMap(({ changes }) => changes),
    );
    const dependents = indexBy(neededChanges, ({ requiredChanges }) => requiredChanges);
    for (const change of neededChanges) {
      const blockIfUnwritable = (): void => {
        if (!this.writer.createEdits(change.slot.root, [change])) {
          this.blockedChanges.add(change);
        }
      };
      const file = change.slot.node.getSourceFile();
      if (
        change.brokenNodes.size > 0 ||
        this.isGenerated(file) ||
        this.widensModelFromOutside(change)
      ) {
        this.forbiddenChanges.set(change, change);
        this.blockedChanges.add(change);
      } else if (!this.attempt(file, blockIfUnwritable)) {
        this.blockedChanges.add(change);
      }
    }
    // `forEach` also visits the items that are added to the set during the loop.
    this.blockedChanges.forEach((change) =>
      dependents.get(change)?.forEach((dependent) => this.blockedChanges.add(dependent)),
    );
    this.forbiddenChanges.forEach((atFault, change) =>
      dependents
        .get(change)
        ?.filter((dependent) => !this.forbiddenChanges.has(dependent))
        .forEach((dependent) => this.forbiddenChanges.set(dependent, atFault)),
    );
  }

  /**
   * Whether a change would weaken a model for all its users, for the sake of code elsewhere. Only
   * the model itself can show that a member may be undefined, and only its file that it may be null.
   */
  private widensModelFromOutside(change: SlotChange): boolean {
    const { kind, slot } = change;
    const model = kind === 'written' ? undefined : findOwningModel(this.reader.ts, slot.node);
    if (!model) {
      return false;
    }
    const ownChanges = (this.getRequirementsByFile().get(model.getSourceFile()) ?? [])
      .filter(({ node }) => kind === 'null' || (model.pos <= node.pos && node.end <= model.end))
      .flatMap(({ changes }) => changes);
    return !ownChanges.includes(change) && !this.collectRequiredChanges(ownChanges).has(change);
  }

  private readonly getRequirementsByFile = computeLazily(() =>
    groupBy(this.requirements.values(), ({ node }) => node.getSourceFile()),
  );
}

export function isRequiredInput(program: Compilation, property: ts.PropertyDeclaration): boolean {
  const { ts } = program.toolchain;
  const owner = property.parent;
  const inputs =
    ts.isClassDeclaration(owner) && ts.getDecorators(owner)
      ? program.getDirectiveMetadata(owner)?.inputs
      : undefined;
  return inputs?.getByClassPropertyName(getDeclarationName(property))?.required === true;
}
