import { SCOPE_SEPARATOR } from '../model/identity';

/** What control flow puts around markup, or takes away from it. */
const STRUCTURAL_TAG = /^(@.*|ng-container|ng-template|)$/;
const STRUCTURAL_BINDING = /^(ngIf|ngFor|ngForOf|of|ngSwitch|ngSwitchCase)$/;

/** A scope, taken apart. */
export interface Place {
  /** The class, or whatever else is declared at the top level. */
  readonly owner: string;
  /** The members or tags inside that, without control flow. */
  readonly path: readonly string[];
  /** The innermost member or tag, or nothing where that is control flow. */
  readonly member: string;
  readonly binding: string;
}

export function placeIn(scope: string): Place {
  const [, labels = scope, binding = ''] = /^(.*) \[([^[\]]*)\]$/.exec(scope) ?? [];
  const names = labels.split(SCOPE_SEPARATOR);
  const isStructural = STRUCTURAL_BINDING.test(binding);
  const last = names.at(-1) ?? '';
  return {
    owner: names[0] ?? '',
    // `*ngIf` stands on the element that `@if` stands around.
    path: names
      .slice(1, isStructural ? -1 : undefined)
      .filter((name) => !STRUCTURAL_TAG.test(name)),
    member: isStructural || STRUCTURAL_TAG.test(last) ? '' : last,
    binding: isStructural ? '' : binding,
  };
}

/** Whether two places in templates can hold the same markup, wherever that has moved. */
export function isSameMarkup(a: Place, b: Place): boolean {
  const isBare = ({ member, path }: Place): boolean => member === '' || path.length === 0;
  // A component's selector is often renamed with its class.
  const areComponents = a.member.includes('-') && b.member.includes('-');
  return a.member === b.member || areComponents || isBare(a) || isBare(b);
}

export function isSubsequence(short: readonly string[], long: readonly string[]): boolean {
  return (
    long.reduce((index, item) => (item === short[index] ? index + 1 : index), 0) === short.length
  );
}

/** Whether one path is the other, with more around its parts. */
export function areNested(a: readonly string[], b: readonly string[]): boolean {
  return isSubsequence(a, b) || isSubsequence(b, a);
}
