import type { Flag } from '../../../src/config/flag';
import { hasGeneralCode } from '../../../src/config/presets';
import type { Finding } from '../../../src/model/finding';

/** Returns the text of a finding's line, split at the column where the finding starts. */
export type SplitFindingLine = (finding: Finding) => readonly [before: string, from: string];

/** Tests whether an error looks like one that a certain flag causes. */
type FlagErrorMatcher = (finding: Finding, before: string, from: string) => boolean;

/** Whether an error says that one type is not assignable to another. */
const isTypeMismatch = ({ code }: Finding): boolean =>
  /^TS(2322|2345|2559|27(39|40|41|69)|2820)$/.test(code);
const createMessageMatcher =
  (pattern: RegExp): FlagErrorMatcher =>
  ({ message }) =>
    pattern.test(message);
const isNullish = createMessageMatcher(/(Type|type) '(null|undefined)' is not assignable/);
/** Whether the error is at the name of an input binding: right after `[`, `[(` or `*`. */
const isAtInputName: FlagErrorMatcher = (_finding, before) => /(\[\(?|\*)$/.test(before);
/** Whether the error is at `$event` or one of its members, or inside an event handler. */
const usesEvent: FlagErrorMatcher = (_finding, before, from) =>
  /\$event(\??\.\w*)*$/.test(before) ||
  from.startsWith('$event') ||
  /\s\([\w.]+\)="[^"]*$/.test(before);
const isDomEvent = createMessageMatcher(/'\w*Event(Target)?\b/);

/** How to recognise the errors of flags that share their error codes. The first match wins. */
const FLAG_ERROR_MATCHERS: Readonly<Record<string, FlagErrorMatcher>> = {
  useUnknownInCatchVariables: createMessageMatcher(/'unknown'/),
  strictBindCallApply: ({ identity }) =>
    /\.(bind|call|apply)\b/.test((identity?.text ?? '').replaceAll('«', '')),
  strictFunctionTypes: createMessageMatcher(/Types of parameters '.*' and '.*' are incompatible/),
  // The input is private, protected or readonly.
  strictInputAccessModifiers: (...args) =>
    /^TS(2341|2445|2540)$/.test(args[0].code) && isAtInputName(...args),
  strictNullInputTypes: (...args) => isAtInputName(...args) && isNullish(...args),
  strictInputTypes: (...args) =>
    isTypeMismatch(args[0]) && isAtInputName(...args) && !isNullish(...args),
  // A plain attribute passes a string to an input of another type.
  strictAttributeTypes: (finding, before) =>
    isTypeMismatch(finding) &&
    /(^|\s)$/.test(before) &&
    /^«[^»]*»(="|$)/.test(finding.identity?.text ?? '') &&
    /^Type '(string|"[^"]*")'/.test(finding.message),
  strictDomEventTypes: (...args) => usesEvent(...args) && isDomEvent(...args),
  strictOutputEventTypes: (...args) => usesEvent(...args) && !isDomEvent(...args),
};

/** Finds which of the newly enabled flags caused an error. Returns `undefined` if it is unclear. */
export function findCausingFlag(
  finding: Finding,
  flags: readonly Flag[],
  splitLine: SplitFindingLine,
): Flag | undefined {
  if (flags.length === 1) {
    return flags[0];
  }
  const [before, from] = splitLine(finding);
  const flagsWithCode = hasGeneralCode(finding)
    ? []
    : flags.filter(({ codes }) => codes.includes(finding.code));
  if (flagsWithCode.length === 1) {
    return flagsWithCode[0];
  }
  const name = Object.keys(FLAG_ERROR_MATCHERS).find(
    (key) =>
      flags.some((flag) => flag.name === key) && FLAG_ERROR_MATCHERS[key]?.(finding, before, from),
  );
  return flags.find((flag) => flag.name === name);
}
