import type { Finding } from '../model/finding';
import { memoize } from '../util/collections';

/** A common way to write Angular code that strict flags object to, and what to write instead. */
export interface Idiom {
  readonly name: string;
  readonly remedy: string;
  readonly matches: (finding: Finding) => boolean;
}

const hasCode =
  (pattern: RegExp) =>
  ({ code }: Finding): boolean =>
    pattern.test(code);
const isNullMismatch = ({ identity }: Finding): boolean => identity?.mismatch === 'null';

/** Creates a test for a value that may be null, and whose code ends in a certain way. */
function isNullableFrom(ending: RegExp): Idiom['matches'] {
  return (finding) => ending.test(finding.expression ?? getNullableValue(finding));
}

/** Returns the value of a mismatch that is only about null: the argument, or else the assignment. */
function getNullableValue(finding: Finding): string {
  const { code, identity } = finding;
  const text = code === 'TS2322' ? identity?.statement : /«(.*)»/.exec(identity?.text ?? '')?.[1];
  return isNullMismatch(finding) ? (text ?? '').replace(/[;,"\s]+$/, '') : '';
}

/** The first idiom that matches a finding is its own. */
const IDIOMS: readonly Idiom[] = [
  {
    name: 'an optional member of a generated model',
    remedy: "Mark the member as required in the generator's input, such as the OpenAPI file.",
    matches: ({ causes }) =>
      causes?.some(({ generated, problem }) => generated && problem.startsWith('may be')) === true,
  },
  {
    name: "form.get('a') may be null",
    remedy: 'Give the form a type, and write form.controls.a.',
    matches: isNullableFrom(/(form|group|control)\w*(\(\))?\??\.get\([^()]*\)$/i),
  },
  {
    name: 'route.parent may be null',
    remedy: "Write route.parent?.…, or set the router's paramsInheritanceStrategy to 'always'.",
    matches: isNullableFrom(/(route|snapshot)\w*(\.parent|\.firstChild)+$/i),
  },
  {
    name: 'the async pipe starts with null',
    remedy: 'Wrap the element in *ngIf="value$ | async as value", or add a fallback with ??.',
    matches: isNullableFrom(/\|\s*async\s*\)?$/),
  },
  {
    name: '$event.target may be any element',
    remedy: 'Name the element, as in <input #box>, and pass box.value.',
    matches: ({ expression = '', message }) =>
      /\.(currentT|t)arget$/.test(expression) || message.includes("on type 'EventTarget'"),
  },
  {
    name: 'a lookup may find nothing',
    remedy: 'Handle the missing case, or add a fallback with ??.',
    matches: isNullableFrom(
      /\.(find|get|getItem|pop|shift|match|querySelector|getElementById)\(.*\)$/,
    ),
  },
  {
    name: 'null is stored where the type forbids it',
    remedy: "Add '| null' or '| undefined' to the declared type, which --fix does where it can.",
    matches: isNullableFrom(/(^|[=:]\s*|return )(null|undefined)$/),
  },
  {
    name: 'a property is set later, as an input or in a hook',
    remedy:
      "Give it a value or mark it optional with '?'. If every parent sets an input, make it required.",
    matches: hasCode(/^TS2564$/),
  },
  {
    name: 'an object is indexed by any string',
    remedy: 'Give the object a type, as in http.get<User>(url) or Record<string, User>.',
    matches: hasCode(/^TS7053$/),
  },
  {
    name: 'a parameter has no type',
    remedy: 'Write its type. If the call is on an any, give that value a type first.',
    matches: hasCode(/^TS70(06|19|31)$/),
  },
];

/** Returns the same object for every read of one expression, so that they can be grouped. */
export const describeRepeatedValue = memoize((expression: string) => ({
  name: `${expression} may be missing`,
  remedy: 'If it is always set, correct its type. Otherwise test it once, before it is used.',
}));

export function findIdiom(finding: Finding): Idiom | undefined {
  return IDIOMS.find(({ matches }) => matches(finding));
}

/** Finds the remedy for a value that may be null, if it is more specific than that of its code. */
export function findNullRemedy(finding: Finding): string | undefined {
  // Causes are left out, because a plain check has none and the help must be the same in every run.
  const idiom = findIdiom({ ...finding, causes: undefined });
  return isNullMismatch(finding)
    ? (idiom?.remedy ??
        "Test the value first, or add '| null' or '| undefined' to the type that takes it.")
    : finding.expression && idiom?.remedy;
}
