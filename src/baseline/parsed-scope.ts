import { SCOPE_SEPARATOR } from '../model/identity';

/** Matches the blocks and tags that a change of control flow adds around markup, or removes. */
const CONTROL_FLOW_TAG = /^(@.*|ng-container|ng-template|)$/;
const CONTROL_FLOW_BINDING = /^(ngIf|ngFor|ngForOf|of|ngSwitch|ngSwitchCase)$/;

/** The parts of a scope such as `Cart > save`, or `App > div > input [value]` in a template. */
export interface ParsedScope {
  /** The class, or whatever else is declared at the top level. */
  readonly owner: string;
  /** The members or tags inside the owner, outermost first and without control flow. */
  readonly path: readonly string[];
  /** The last part of the path, or an empty text. */
  readonly innermost: string;
  readonly binding: string;
}

export function parseScope(scope: string): ParsedScope {
  const [, labels = scope, binding = ''] = /^(.*) \[([^[\]]*)\]$/.exec(scope) ?? [];
  // A member's name can be written with either kind of quotes, or with none.
  const [owner = '', ...inner] = labels.replace(/['"`]/g, '').split(SCOPE_SEPARATOR);
  // The scope of `*ngIf` ends outside its element, so that it matches the `@if` that replaces it.
  const path = inner.filter((tag) => !CONTROL_FLOW_TAG.test(tag));
  return {
    owner,
    path,
    innermost: path.at(-1) ?? '',
    binding: CONTROL_FLOW_BINDING.test(binding) ? '' : binding,
  };
}

function isSubsequence(short: readonly string[], long: readonly string[]): boolean {
  return (
    long.reduce((index, item) => (item === short[index] ? index + 1 : index), 0) === short.length
  );
}

/** Whether two paths are equal, or differ only by what one inserts, such as a wrapping element. */
export function areEqualOrWrapped(a: readonly string[], b: readonly string[]): boolean {
  return isSubsequence(a, b) || isSubsequence(b, a);
}

/** Whether two scopes of one owner name the same member, or the same tag and binding. */
export function isSamePlace(a: ParsedScope, b: ParsedScope): boolean {
  return (
    a.innermost === b.innermost && a.binding === b.binding && areEqualOrWrapped(a.path, b.path)
  );
}
