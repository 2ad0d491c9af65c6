import { isName, tokensOf, TOP_LEVEL } from '../model/identity';
import { groupBy, memoized } from '../util/collections';
import type { Entry } from './entry';
import { areNested, isSubsequence, type Place, placeIn } from './place';
import type { Sources } from './sources';
import { namesIn, renamingsBetween, type Subject, subjectOf } from './subject';

/** Words that no program declares, and that a type of its own can take the place of. */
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

interface Written extends Place {
  readonly names: readonly string[];
  /** Whether it is the start of an element or block, which repeats the names of its bindings. */
  readonly isTag: boolean;
}

/** Tells from the code whether an entry's finding can have moved or been renamed. */
export class Evidence {
  private readonly newNames = new Map<string | undefined, string>();

  /** @param findingsIn All the findings of a file. */
  constructor(
    private readonly sources: Sources,
    private readonly findingsIn: (file: string) => readonly Entry[],
  ) {}

  /**
   * Whether an entry's code has left its place. Code that is fixed where it stands keeps its names
   * and at most gains some, as in `a?.b`, `a ?? 0` or `(a: A)`.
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

  /** Whether the member or function in which an entry stood is still declared. */
  hasMember(entry: Subject): boolean {
    return this.around(entry).length > 0;
  }

  /** Whether the two differ only in names that the workspace declares, of which the old are gone. */
  isRenamed(entry: Subject, finding: Subject): boolean {
    return renamingsBetween(entry, finding).every(
      ([old, name]) =>
        this.isRenaming(old, name, entry, finding) &&
        (this.newNames.get(memberOf(old, name, finding)) ?? name) === name,
    );
  }

  /** A member has one new name, so other findings must agree with a pair that was made. */
  noteRenamed(entry: Subject, finding: Subject): void {
    for (const [old, name] of renamingsBetween(entry, finding)) {
      this.newNames.set(memberOf(old, name, finding), name);
    }
    this.newNames.delete(undefined);
  }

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

  /** Whether an entry's template binds a value to an input, as to a component made from its markup. */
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
    // Where its class is gone from the file, it may be any of those that are there.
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

/** An old name as a member of the type that has the new one, where that is a member. */
function memberOf(old: string, name: string, { entry }: Subject): string | undefined {
  const [owner] = entry.context?.names[name] ?? [];
  return owner?.includes('#') ? `${owner}.${old}` : undefined;
}
