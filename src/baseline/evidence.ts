import { isName, extractTokens, ALL_TOP_LEVEL_NAMES } from '../model/identity';
import { groupBy, memoize } from '../util/collections';
import type { Entry } from './entry';
import { areNested, isSubsequence, type ParsedScope, parseScope } from './parsed-scope';
import type { SourceReader } from './sources';
import {
  listNameTokens,
  listRenamedNames,
  type ComparableEntry,
  toComparableEntry,
} from './comparable-entry';

/** Built-in types and literals. Replacing one with a name from the workspace is not a rename. */
const KEYWORDS = new Set([
  'any',
  'boolean',
  'false',
  'null',
  'number',
  'object',
  'string',
  'true',
  'undefined',
  'unknown',
  'void',
]);

/** A statement or template binding in the current code. */
interface ParsedStatement extends ParsedScope {
  readonly names: readonly string[];
  /** Whether it is the opening of an element or block, which repeats the names of its bindings. */
  readonly isTag: boolean;
}

/**
 * Looks at the current code to decide whether an entry's finding may have moved or been renamed.
 */
export class RefactoringEvidence {
  /** Maps each renamed member, as `file#Type.oldName`, to its new name. */
  private readonly newNames = new Map<string | undefined, string>();

  /** @param getFindings Returns all current findings of a file. */
  constructor(
    private readonly sources: SourceReader,
    private readonly getFindings: (file: string) => readonly Entry[],
  ) {}

  /**
   * Whether an entry's code is gone from its scope, as opposed to having been fixed there. Code
   * that is fixed in place keeps its names and may gain more, as in `a?.b`, `a ?? 0` or `(a: A)`. A
   * statement that still has a finding with the same text does not count as the fixed code.
   */
  readonly isCodeGone = memoize((entry: ComparableEntry): boolean => {
    const names = listNameTokens(entry.statement ?? entry.text);
    const similarStatements = this.findStatementsInScope(entry).filter(
      (item) => item.isTag === /^« [<@]/.test(entry.text) && isSubsequence(names, item.names),
    );
    const countFindings = (): number =>
      this.groupFindingsByText(entry.file)
        .get(entry.text)
        ?.filter((item) => this.isInSameScope(entry, item)).length ?? 0;
    return similarStatements.length === 0 || similarStatements.length <= countFindings();
  });

  /** Whether the member or function that contained an entry's finding is still declared. */
  hasMember(entry: ComparableEntry): boolean {
    return this.findStatementsInScope(entry).length > 0;
  }

  /**
   * Whether an entry and a finding differ only in names that the workspace declares, and the old
   * names are no longer declared.
   */
  isRenamed(entry: ComparableEntry, finding: ComparableEntry): boolean {
    return listRenamedNames(entry, finding).every(
      ([old, name]) =>
        this.isPossibleRename(old, name, entry, finding) &&
        (this.newNames.get(getOldMemberKey(old, name, finding)) ?? name) === name,
    );
  }

  /**
   * Records the renames that a matched pair implies. A member has only one new name, so later pairs
   * must agree with them.
   */
  recordRenames(entry: ComparableEntry, finding: ComparableEntry): void {
    for (const [old, name] of listRenamedNames(entry, finding)) {
      this.newNames.set(getOldMemberKey(old, name, finding), name);
    }
    this.newNames.delete(undefined);
  }

  /**
   * Whether `old` can have been renamed to `name`. The workspace must declare `name`. And `old`
   * must no longer be declared beside it, unless the template binds `old` to the input `name`.
   */
  isPossibleRename(
    old: string,
    name: string,
    entry: ComparableEntry,
    finding: ComparableEntry,
  ): boolean {
    const names = finding.entry.context?.names ?? {};
    const declaresOldName = (other: string): boolean => {
      const cut = other.lastIndexOf('#');
      return other === ALL_TOP_LEVEL_NAMES
        ? this.sources.isTopLevel(old)
        : cut > 0
          ? this.parseFile(other.slice(0, cut)).members.has(`${other.slice(cut + 1)}.${old}`)
          : other === old;
    };
    return (
      Object.hasOwn(names, name) &&
      !KEYWORDS.has(old) &&
      (!names[name]?.some(declaresOldName) || this.bindsValueToInput(entry, old, name))
    );
  }

  /**
   * Whether an entry's template binds a value to an input, as in `[input]="value"`. This happens
   * when markup is extracted into a child component.
   */
  bindsValueToInput(entry: ComparableEntry, value: string, input: string): boolean {
    return this.parseFile(entry.file).all.some(
      ({ binding, names }) => binding === input && names.includes(value),
    );
  }

  private findStatementsInScope(entry: ComparableEntry): ParsedStatement[] {
    const { all, byMember } = this.parseFile(entry.file);
    return (entry.member ? (byMember.get(entry.member) ?? []) : all).filter((item) =>
      this.isInSameScope(entry, item),
    );
  }

  private isInSameScope(entry: ComparableEntry, other: ParsedScope): boolean {
    // If the entry's class is no longer in the file, any class in the file may be its successor.
    const isOwner =
      other.owner === entry.owner || !this.parseFile(entry.file).owners.has(entry.owner);
    return (
      isOwner &&
      other.member === entry.member &&
      other.binding === entry.binding &&
      areNested(entry.path, other.path)
    );
  }

  private readonly parseFile = memoize((file: string) => {
    const all = this.sources.listStatements(file).map(({ scope, statement }): ParsedStatement => ({
      ...parseScope(scope),
      names: extractTokens(statement).filter(isName),
      isTag: /^(<|@[a-z])/.test(statement),
    }));
    return {
      all,
      byMember: groupBy(all, ({ member }) => member),
      owners: new Set(all.map(({ owner }) => owner)),
      members: new Set(all.map(({ owner, path }) => `${owner}.${path[0] ?? ''}`)),
    };
  });

  private readonly groupFindingsByText = memoize((file: string) =>
    groupBy(
      this.getFindings(file).map((finding) => toComparableEntry(finding)),
      ({ text }) => text,
    ),
  );
}

/** Returns `file#Type.old` if the new name is a member of a type, and otherwise undefined. */
function getOldMemberKey(
  old: string,
  name: string,
  { entry }: ComparableEntry,
): string | undefined {
  const [owner] = entry.context?.names[name] ?? [];
  return owner?.includes('#') ? `${owner}.${old}` : undefined;
}
