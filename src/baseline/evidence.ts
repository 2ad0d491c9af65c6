import { isName, tokensOf, TOP_LEVEL } from '../model/identity';
import { groupBy, memoized } from '../util/collections';
import type { Entry } from './entry';
import { areNested, isSubsequence, type Place, placeIn } from './place';
import type { Sources } from './sources';
import { namesIn, renamingsBetween, type Subject, subjectOf } from './subject';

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
interface Written extends Place {
  readonly names: readonly string[];
  /** Whether it is the opening of an element or block, which repeats the names of its bindings. */
  readonly isTag: boolean;
}

/**
 * Looks at the current code to decide whether an entry's finding may have moved or been renamed.
 */
export class Evidence {
  /** Maps each renamed member, as `file#Type.oldName`, to its new name. */
  private readonly newNames = new Map<string | undefined, string>();

  /** @param getFindings Returns all current findings of a file. */
  constructor(
    private readonly sources: Sources,
    private readonly findingsIn: (file: string) => readonly Entry[],
  ) {}

  /**
   * Whether an entry's code is gone from its scope, as opposed to having been fixed there. Code
   * that is fixed in place keeps its names and may gain more, as in `a?.b`, `a ?? 0` or `(a: A)`. A
   * statement that still has a finding with the same text does not count as the fixed code.
   */
  readonly hasVanished = memoized((entry: Subject): boolean => {
    const names = namesIn(entry.statement ?? entry.text);
    const standing = this.around(entry).filter(
      (item) => item.isTag === /^« [<@]/.test(entry.text) && isSubsequence(names, item.names),
    );
    const flagged = (): number =>
      this.subjectsIn(entry.file)
        .get(entry.text)
        ?.filter((item) => this.isAt(entry, item)).length ?? 0;
    return standing.length === 0 || standing.length <= flagged();
  });

  /** Whether the member or function that contained an entry's finding is still declared. */
  hasMember(entry: Subject): boolean {
    return this.around(entry).length > 0;
  }

  /**
   * Whether an entry and a finding differ only in names that the workspace declares, and the old
   * names are no longer declared.
   */
  isRenamed(entry: Subject, finding: Subject): boolean {
    return renamingsBetween(entry, finding).every(
      ([old, name]) =>
        this.isRenaming(old, name, entry, finding) &&
        (this.newNames.get(memberOf(old, name, finding)) ?? name) === name,
    );
  }

  /**
   * Records the renames that a matched pair implies. A member has only one new name, so later pairs
   * must agree with them.
   */
  noteRenamed(entry: Subject, finding: Subject): void {
    for (const [old, name] of renamingsBetween(entry, finding)) {
      this.newNames.set(memberOf(old, name, finding), name);
    }
    this.newNames.delete(undefined);
  }

  /**
   * Whether `old` can have been renamed to `name`. The workspace must declare `name`. And `old`
   * must no longer be declared beside it, unless the template binds `old` to the input `name`.
   */
  isRenaming(old: string, name: string, entry: Subject, finding: Subject): boolean {
    const names = finding.entry.context?.names ?? {};
    const isBeside = (other: string): boolean => {
      const cut = other.lastIndexOf('#');
      return other === TOP_LEVEL
        ? this.sources.isTopLevel(old)
        : cut > 0
          ? this.writtenIn(other.slice(0, cut)).members.has(`${other.slice(cut + 1)}.${old}`)
          : other === old;
    };
    return (
      Object.hasOwn(names, name) &&
      !KEYWORDS.has(old) &&
      (!names[name]?.some(isBeside) || this.passesOn(entry, old, name))
    );
  }

  /**
   * Whether an entry's template binds a value to an input, as in `[input]="value"`. This happens
   * when markup is extracted into a child component.
   */
  passesOn(entry: Subject, value: string, input: string): boolean {
    return this.writtenIn(entry.file).all.some(
      ({ binding, names }) => binding === input && names.includes(value),
    );
  }

  private around(entry: Subject): Written[] {
    const { all, byMember } = this.writtenIn(entry.file);
    return (entry.member ? (byMember.get(entry.member) ?? []) : all).filter((item) =>
      this.isAt(entry, item),
    );
  }

  private isAt(entry: Subject, other: Place): boolean {
    // If the entry's class is no longer in the file, any class in the file may be its successor.
    const isOwner =
      other.owner === entry.owner || !this.writtenIn(entry.file).owners.has(entry.owner);
    return (
      isOwner &&
      other.member === entry.member &&
      other.binding === entry.binding &&
      areNested(entry.path, other.path)
    );
  }

  private readonly writtenIn = memoized((file: string) => {
    const all = this.sources.statementsOf(file).map(({ scope, statement }): Written => ({
      ...placeIn(scope),
      names: tokensOf(statement).filter(isName),
      isTag: /^(<|@[a-z])/.test(statement),
    }));
    return {
      all,
      byMember: groupBy(all, ({ member }) => member),
      owners: new Set(all.map(({ owner }) => owner)),
      members: new Set(all.map(({ owner, path }) => `${owner}.${path[0] ?? ''}`)),
    };
  });

  private readonly subjectsIn = memoized((file: string) =>
    groupBy(
      this.findingsIn(file).map((finding) => subjectOf(finding)),
      ({ text }) => text,
    ),
  );
}

/** Returns `file#Type.old` if the new name is a member of a type, and otherwise undefined. */
function memberOf(old: string, name: string, { entry }: Subject): string | undefined {
  const [owner] = entry.context?.names[name] ?? [];
  return owner?.includes('#') ? `${owner}.${old}` : undefined;
}
