import type * as ts from 'typescript';
import type { FileEdit, FindingFix, TypeChange } from '../../model/finding';
import { getComponentFile } from '../../ngtsc/private-api/compilation';
import { findAll } from '../../ngtsc/syntax';
import { groupBy, memoize } from '../../util/collections';
import { getRelativePath } from '../../util/files/paths';
import type { Splice } from '../../util/files/splice';
import type { FixRequirement, FlowGraph } from '../flow/graph';
import { findEnclosingDeclaration, getNameOffset, getNamePath } from '../flow/declarations';
import { resolveSymbol, type SlotChange, type TypeSlot } from '../flow/slots';
import { widenEventParameter } from './event-parameter';
import { addFilterTypeGuard } from './filter-guard';
import { declareParameterPattern } from './parameter-patterns';
import { declareRecord } from './record-types';
import { type DeclarationEdits, declareReturnType } from './return-types';
import { makeProtected, markParametersOptional } from './template-needs';

const WRONG_ARGUMENT_COUNT = 2554;
const PRIVATE_MEMBER = 2341;

/**
 * Proposes the fixes that change declared types. Each fix has all the changes its finding needs.
 */
export class TypeFixes {
  /** The changes of all the fixes that the flow graph considers possible. */
  private readonly plannedChanges: ReadonlySet<SlotChange>;

  constructor(
    private readonly graph: FlowGraph,
    private readonly workspaceRoot: string,
  ) {
    const fixable = [...graph.requirements.values()].filter((requirement) =>
      graph.isFixable(requirement),
    );
    this.plannedChanges = graph.collectRequiredChanges(fixable.flatMap(({ changes }) => changes));
  }

  proposeFix(diagnostic: ts.Diagnostic): FindingFix | undefined {
    const { graph } = this;
    const requirement = graph.requirements.get(diagnostic);
    const declarationEdits =
      requirement &&
      (declareReturnType(graph, requirement.node, diagnostic.code) ??
        declareParameterPattern(graph, requirement.node, diagnostic.code) ??
        declareRecord(graph, requirement.node, diagnostic.code) ??
        widenEventParameter(graph, requirement) ??
        this.allowTemplateUse(requirement.node, diagnostic) ??
        addFilterTypeGuard(graph.reader, requirement.node, diagnostic));
    if (declarationEdits) {
      return this.createDeclarationFix(declarationEdits.node, declarationEdits.edits);
    }
    if (!requirement || !graph.isFixable(requirement) || this.mustWait(diagnostic)) {
      return undefined;
    }
    const changes = [...graph.collectRequiredChanges(requirement.changes)];
    const edits = [...groupBy(changes, ({ slot }) => slot.root)].flatMap(([slot, slotChanges]) =>
      this.toFileEdits(slot.node, graph.writer.createEdits(slot, slotChanges) ?? []),
    );
    return edits.length > 0
      ? { isSafe: true, edits, retypes: changes.map(this.describeChange) }
      : undefined;
  }

  /** Corrects a declaration that does not allow what a template does with it. */
  private allowTemplateUse(node: ts.Node, diagnostic: ts.Diagnostic): DeclarationEdits | undefined {
    const { graph } = this;
    const found = !getComponentFile(diagnostic)
      ? undefined
      : diagnostic.code === WRONG_ARGUMENT_COUNT
        ? markParametersOptional(graph.reader, node)
        : diagnostic.code === PRIVATE_MEMBER
          ? makeProtected(graph.reader, node)
          : undefined;
    return found && graph.isEditable(found.node.getSourceFile()) ? found : undefined;
  }

  /** Creates a fix that writes the type of one declaration. */
  private createDeclarationFix(node: ts.Node, edits: readonly Splice[]): FindingFix {
    return {
      isSafe: true,
      edits: this.toFileEdits(node, edits),
      retypes: [this.describeRetyping(node)],
    };
  }

  /**
   * Whether a fix must wait for a later pass, because it would build a type from values whose own
   * types are about to change.
   */
  private mustWait(diagnostic: ts.Diagnostic): boolean {
    const requirement: FixRequirement | undefined = this.graph.requirements.get(diagnostic);
    const ownChanges = this.graph.collectRequiredChanges(requirement?.changes ?? []);
    const isAboutToChange = (slot: TypeSlot): boolean =>
      this.graph.writer.isTypedByIncomingValues(slot) &&
      this.listChangesThatAffect(slot).some(
        (change) => this.plannedChanges.has(change) && !ownChanges.has(change),
      );
    return [...ownChanges].some(({ slot }) => isAboutToChange(slot.root));
  }

  /** Lists the changes that would give the values which a slot receives another type. */
  private listChangesThatAffect({ node, incomingValues, element }: TypeSlot): SlotChange[] {
    const { reader } = this.graph;
    const { ts } = reader;
    const values = [...incomingValues, ...element.incomingValues];
    const sources = values.flatMap(({ getSources }) => getSources());
    // The parameters of a callback get their types from the function that it is passed to.
    const call = ts.isParameter(node) ? node.parent.parent : node;
    const untypedValues = [
      ...values.filter(({ type }) => type.flags & ts.TypeFlags.Any).map((value) => value.node),
      ...(call !== node && ts.isCallExpression(call) ? [call.expression] : []),
    ];
    const mentionedSlots = untypedValues
      .flatMap((value) => findAll(ts, value, ts.isIdentifier))
      .flatMap((name) => resolveSymbol(reader, name)?.valueDeclaration ?? [])
      .flatMap((declaration) => reader.slots.findSlot(declaration) ?? []);
    return [
      ...sources,
      ...[...sources.map(({ slot }) => slot.root), ...mentionedSlots].map(
        ({ changes }) => changes.written,
      ),
    ];
  }

  private readonly describeChange = memoize(({ slot, kind }: SlotChange): TypeChange => ({
    ...this.describeRetyping(slot.node),
    kind: kind === 'written' ? undefined : kind,
  }));

  private describeRetyping(node: ts.Node): TypeChange {
    const { ts } = this.graph.reader;
    const declaration = findEnclosingDeclaration(ts, node);
    const path = getNamePath(ts, declaration);
    return {
      file: getRelativePath(this.workspaceRoot, node.getSourceFile().fileName),
      offset: node.getStart(),
      // An error in a call shows the name of the function, and not of the parameter.
      name: path.at(ts.isParameter(declaration) && node === declaration ? -2 : -1) ?? '',
      declaredAt: getNameOffset(declaration),
      owner: path[0] ?? '',
    };
  }

  private toFileEdits(node: ts.Node, edits: readonly Splice[]): FileEdit[] {
    const file = getRelativePath(this.workspaceRoot, node.getSourceFile().fileName);
    return edits.map((edit) => ({ file, ...edit }));
  }
}
