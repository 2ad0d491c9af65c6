import { basename } from 'node:path';
import type * as ts from 'typescript';
import { getCodeFamily } from '../../model/code-families';
import type { FindingCause } from '../../model/finding';
import { isInPackage } from '../../analysis/types';
import { isAccess } from '../../ngtsc/syntax';
import type { Ts } from '../../ngtsc/toolchain';
import { memoize, uniqueBy } from '../../util/collections';
import { getRelativePath } from '../../util/files/paths';
import { formatCount } from '../../util/words';
import type { FixRequirement, FlowGraph } from './graph';
import { isProbablyPresent } from './probably-present';
import { includesKind } from './type-queries';
import { findEnclosingDeclaration, getNameOffset, getNamePath } from './declarations';
import { type SlotChange, NULLISH_KINDS } from './slots';

/** The code families for reading from or calling a value that is possibly null or undefined. */
const POSSIBLY_NULLISH = ['TS2531', 'TS2721'];
/** The code families for a property or index that a type does not have. */
const NO_SUCH_MEMBER = ['TS2339', 'TS7053', 'TS7015'];

/**
 * Finds the declarations that cause a diagnostic. For "'user.name' is possibly 'null'", the cause
 * is the declaration `name: string | null`, reported as "`User.name` may be null".
 */
export class CauseFinder {
  constructor(
    private readonly graph: FlowGraph,
    private readonly workspaceRoot: string,
  ) {}

  findCauses(diagnostic: ts.Diagnostic): FindingCause[] {
    const requirement = this.graph.requirements.get(diagnostic);
    const causes = requirement
      ? this.pickDeclarationsToBlame(requirement, getCodeFamily(`TS${diagnostic.code}`))
      : [];
    return uniqueBy(causes, (cause) => JSON.stringify(cause));
  }

  /**
   * Says what goes wrong if a diagnostic is about a nullable argument that the called code makes a
   * part of a URL. It does not follow the value through a property, which may be set again first.
   */
  describeBrokenUrl(diagnostic: ts.Diagnostic): string | undefined {
    const { graph } = this;
    const { ts } = graph.reader;
    const site = graph.requirements.get(diagnostic)?.site;
    const isArgument = site && ts.isCallOrNewExpression(site.node.parent);
    const changes = new Set(
      isArgument && !isProbablyPresent(graph.reader, site.node) ? site.requiredChanges : [],
    );
    for (const { slot, kind, brokenNodes, requiredChanges } of changes) {
      const declaration = findEnclosingDeclaration(ts, slot.node);
      const isLocal = ts.isParameter(declaration)
        ? !ts.isParameterPropertyDeclaration(declaration, declaration.parent)
        : ts.isVariableDeclaration(declaration);
      if (isLocal) {
        const use = [...brokenNodes].find((node) => graph.urlUses.has(node));
        if (use) {
          return `This may be ${kind}, and becomes a part of a URL ${this.formatPlace(use)}. The request then goes to the wrong address.`;
        }
        requiredChanges.forEach((change) => changes.add(change));
      }
    }
    return undefined;
  }

  /** Says why the types that would clear a diagnostic must stay as they are, if they must. */
  describeObstacle(diagnostic: ts.Diagnostic): string | undefined {
    const requirement = this.graph.requirements.get(diagnostic);
    const change = requirement && this.graph.findForbiddenChange(requirement);
    if (!change) {
      return undefined;
    }
    const { name, file, generated } = this.createCause(change.slot.node, '');
    const [use] = change.brokenNodes;
    return generated
      ? `it would change ${name} in ${file}, which is generated`
      : use
        ? `the code ${this.formatPlace(use)} relies on ${name} not being ${change.kind}`
        : `it would let ${name} be ${change.kind} for every user of that model`;
  }

  private formatPlace(node: ts.Node): string {
    const file = node.getSourceFile();
    const name = getRelativePath(this.workspaceRoot, file.fileName);
    return name.endsWith('.ngtypecheck.ts')
      ? `in the template of ${name.replace('.ngtypecheck', '')}`
      : `at ${name}:${file.getLineAndCharacterOfPosition(node.getStart()).line + 1}`;
  }

  /**
   * Picks the declarations to blame for one error: a type that lacks the member that is read, a type
   * that allows null or undefined, or a type that is missing or too narrow.
   */
  private pickDeclarationsToBlame(
    { node, site, changes }: FixRequirement,
    family: string,
  ): FindingCause[] {
    const { reader } = this.graph;
    const { ts, checker } = reader;
    const access = [node, node.parent].find((item) => isAccess(ts, item));
    if (NO_SUCH_MEMBER.includes(family) && changes.length === 0) {
      const type = access && checker.getTypeAtLocation(access.expression).getNonNullableType();
      const declaration = type?.getSymbol()?.declarations?.[0];
      return declaration && !isInPackage(declaration)
        ? [this.createCause(declaration, 'lacks members that are read from it')]
        : [];
    }
    const value = POSSIBLY_NULLISH.includes(family)
      ? reader.getExpressionTerm(node as ts.Expression)
      : undefined;
    const nullishSources = value
      ? NULLISH_KINDS.flatMap(value.getSources)
      : [...(site?.nullishSources ?? [])];
    return [
      ...nullishSources
        .filter((change) => this.isDeclaredNullish(change))
        .map(({ slot, kind }) => this.createCause(slot.node, `may be ${kind}`)),
      ...(site ? [...site.requiredChanges] : changes)
        .filter(
          ({ kind, slot }) =>
            kind !== 'written' || this.graph.writer.isTypedByIncomingValues(slot.root),
        )
        .map(this.describeMissingChange),
    ];
  }

  /**
   * Describes a declaration that has no type, or whose type needs null or undefined added. It counts
   * the uses that adding it would break.
   */
  private readonly describeMissingChange = memoize((change: SlotChange): FindingCause => {
    const { slot, kind } = change;
    const uses = new Set(
      [...this.graph.collectRequiredChanges([change])].flatMap(({ brokenNodes }) => [
        ...brokenNodes,
      ]),
    );
    const cost =
      uses.size > 0 ? `, and ${formatCount(uses.size, 'use relies', 'uses rely')} on that` : '';
    return this.createCause(
      slot.node,
      kind === 'written' ? 'has no type' : `denies ${kind}${cost}`,
    );
  });

  /** Whether a slot's written type already allows the null or undefined that a change would add. */
  private isDeclaredNullish({ slot: { role, node }, kind }: SlotChange): boolean {
    const { reader } = this.graph;
    const { type, questionToken } = node.parent as Partial<ts.PropertyDeclaration>;
    return (
      role === 'written' &&
      kind !== 'written' &&
      ((kind === 'undefined' && type === node && questionToken !== undefined) ||
        includesKind(reader, reader.checker.getTypeFromTypeNode(node as ts.TypeNode), kind))
    );
  }

  private createCause(node: ts.Node, problem: string): FindingCause {
    return createCause(
      this.graph.reader.ts,
      this.workspaceRoot,
      this.graph.isGenerated,
      node,
      problem,
    );
  }
}

/** Describes the declaration around a node as the cause of a finding. */
export function createCause(
  ts: Ts,
  workspaceRoot: string,
  isGenerated: (file: ts.SourceFile) => boolean,
  node: ts.Node,
  problem: string,
): FindingCause {
  const declaration = findEnclosingDeclaration(ts, node);
  const file = declaration.getSourceFile();
  return {
    file: getRelativePath(workspaceRoot, file.fileName),
    line: file.getLineAndCharacterOfPosition(getNameOffset(declaration)).line + 1,
    name: getNamePath(ts, declaration).join('.') || basename(file.fileName),
    problem,
    ...(isGenerated(file) && { generated: true }),
  };
}
