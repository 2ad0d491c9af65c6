import { SCOPE_SEPARATOR } from '../model/identity';

/** Matches the blocks and tags that a change of control flow adds around markup, or removes. */
const STRUCTURAL_TAG = /^(@.*|ng-container|ng-template|)$/;
const STRUCTURAL_BINDING = /^(ngIf|ngFor|ngForOf|of|ngSwitch|ngSwitchCase)$/;

/** The parts of a scope such as `App > div > input [value]`. */
export interface ParsedScope {
  /** The class, or whatever else is declared at the top level. */
  readonly owner: string;
  /** The members or tags inside the owner, without control flow. */
  readonly path: readonly string[];
  /** The innermost member or tag. It is empty if the innermost part is control flow. */
  readonly member: string;
  readonly binding: string;
}

export function parseScope(scope: string): ParsedScope {
  const [, labels = scope, binding = ''] = /^(.*) \[([^[\]]*)\]$/.exec(scope) ?? [];
  const names = labels.split(SCOPE_SEPARATOR);
  const isStructural = STRUCTURAL_BINDING.test(binding);
  const last = names.at(-1) ?? '';
  return {
    owner: names[0] ?? '',
    // `*ngIf` is on the element, while `@if` is around it. Drop the element, so that both match.
    path: names
      .slice(1, isStructural ? -1 : undefined)
      .filter((name) => !STRUCTURAL_TAG.test(name)),
    member: isStructural || STRUCTURAL_TAG.test(last) ? '' : last,
    binding: isStructural ? '' : binding,
  };
}

/** Whether two template scopes can hold the same markup, wherever it has moved to. */
export function isSameMarkup(a: ParsedScope, b: ParsedScope): boolean {
  const isBare = ({ member, path }: ParsedScope): boolean => member === '' || path.length === 0;
  // A component's selector is often renamed with its class.
  const areComponents = a.member.includes('-') && b.member.includes('-');
  return a.member === b.member || areComponents || isBare(a) || isBare(b);
}

export function isSubsequence(short: readonly string[], long: readonly string[]): boolean {
  return (
    long.reduce((index, item) => (item === short[index] ? index + 1 : index), 0) === short.length
  );
}

/** Whether one path equals the other with extra parts inserted, such as a wrapping element. */
export function areNested(a: readonly string[], b: readonly string[]): boolean {
  return isSubsequence(a, b) || isSubsequence(b, a);
}
