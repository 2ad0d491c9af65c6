import { ALL_TOP_LEVEL_NAMES } from '../model/identity';
import { type ComparableEntry, listNameTokens, maskNames } from './comparable-entry';
import type { CurrentCode } from './current-code';

/** Built-in types and literals. Replacing one with a name from the workspace is not a rename. */
const BUILT_IN = /^(any|boolean|false|null|number|object|string|true|undefined|unknown|void)$/;

/** Decides whether the names in which an entry and a finding differ can have been renamed. */
export class RenamedNames {
  /** Maps each renamed member, as `file#Type.oldName`, to its new name. */
  private readonly newNames = new Map<string, string>();

  constructor(private readonly code: CurrentCode) {}

  /** Whether an entry and a finding differ only in names, and each can be the result of a rename. */
  explain(entry: ComparableEntry, finding: ComparableEntry): boolean {
    const differsOnlyInNames =
      entry.statement === undefined ||
      maskNames(entry.statement) === maskNames(finding.statement ?? '');
    return (
      differsOnlyInNames &&
      listChangedNames(entry, finding).every(([old, name]) => this.isRename(old, name, finding))
    );
  }

  /** Remembers the renames of a matched pair. A member has one new name, so later pairs must agree. */
  record(entry: ComparableEntry, finding: ComparableEntry): void {
    for (const [old, name] of listChangedNames(entry, finding)) {
      const member = getOldMemberKey(old, name, finding);
      if (member !== undefined) {
        this.newNames.set(member, name);
      }
    }
  }

  /** Whether the workspace declares `name`, and no longer declares `old` beside it. */
  isRename(old: string, name: string, finding: ComparableEntry): boolean {
    const names = finding.entry.context?.names ?? {};
    const declaresOldName = (sibling: string): boolean => {
      const cut = sibling.lastIndexOf('#');
      return sibling === ALL_TOP_LEVEL_NAMES
        ? this.code.declaresAtTopLevel(old)
        : cut > 0
          ? this.code.declares(sibling.slice(0, cut), [sibling.slice(cut + 1), old])
          : sibling === old;
    };
    return (
      Object.hasOwn(names, name) &&
      !BUILT_IN.test(old) &&
      !names[name]?.some(declaresOldName) &&
      (this.newNames.get(getOldMemberKey(old, name, finding) ?? '') ?? name) === name
    );
  }
}

/** Lists the `[old, new]` names that differ between an entry and a finding of the same form. */
export function listChangedNames(
  entry: ComparableEntry,
  finding: ComparableEntry,
): [string, string][] {
  const listAllNames = ({ text, statement }: ComparableEntry): string[] =>
    listNameTokens(entry.statement ? `${text} ${statement ?? ''}` : text);
  const newNames = listAllNames(finding);
  return listAllNames(entry)
    .map((old, index): [string, string] => [old, newNames[index] ?? ''])
    .filter(([old, name]) => old !== name);
}

/** Returns `file#Type.old` if the new name is a member of a type, and otherwise undefined. */
function getOldMemberKey(
  old: string,
  name: string,
  { entry }: ComparableEntry,
): string | undefined {
  const names = entry.context?.names ?? {};
  const [owner] = Object.hasOwn(names, name) ? (names[name] ?? []) : [];
  return owner?.includes('#') ? `${owner}.${old}` : undefined;
}
