import { isCompilerCode } from '../model/code-families';
import type { Finding } from '../model/finding';
import type { Flag } from './flag';
import { findFlagByCode, findFlagByName, hasGeneralCode } from './presets';

/** Returns the text of a finding's line, split at the column where the finding starts. */
export type SplitFindingLine = (finding: Finding) => readonly [before: string, from: string];

/** What is known of an error. An entry of a baseline has no message, and gives `''`. */
type ErrorClues = Pick<Finding, 'file' | 'code' | 'message' | 'identity'>;

/** Tests whether an error looks like one that a certain flag causes. */
type FlagErrorMatcher = (finding: ErrorClues, before: string, from: string) => boolean;

/** Whether an error says that one type is not assignable to another. */
const isTypeMismatch = ({ code }: ErrorClues): boolean =>
  /^TS(2322|2345|2559|27(39|40|41|69)|2820)$/.test(code);
const createMessageMatcher =
  (pattern: RegExp): FlagErrorMatcher =>
  ({ message }) =>
    pattern.test(message);
const isNullish = ({ message, identity }: ErrorClues): boolean =>
  /(Type|type) '(null|undefined)' is not assignable/.test(message) ||
  (message === '' && identity?.mismatch === 'null');
/** Whether the error is at the name of an input binding: right after `[`, `[(` or `*`. */
const isAtInputName: FlagErrorMatcher = (_finding, before) => /(\[\(?|\*)$/.test(before);
/** Whether the error is at `$event` or one of its members, or inside an event handler. */
const usesEvent: FlagErrorMatcher = (_finding, before, from) =>
  /\$event(\??\.\w*)*$/.test(before) ||
  from.startsWith('$event') ||
  /\s\([\w.]+\)="[^"]*$/.test(before);
/** Whether the error is at `name="{{ value }}"`, which Angular checks as a binding of a string. */
export const isInterpolated = ({ identity }: ErrorClues): boolean =>
  /^«[^»]*»=".*\{\{/.test(identity?.text ?? '');
const isDomEvent = createMessageMatcher(/'\w*Event(Target)?\b/);

/** How to recognise the errors of flags that share their error codes. The first match wins. */
const FLAG_ERROR_MATCHERS: Readonly<Record<string, FlagErrorMatcher>> = {
  typeCheckHostBindings: ({ identity }, before) =>
    /@Host(Listener|Binding)\(/.test(before) || (identity?.scope ?? '').includes(' > host > '),
  useUnknownInCatchVariables: createMessageMatcher(/'unknown'/),
  strictBindCallApply: ({ identity }) =>
    /\.(bind|call|apply)\b/.test((identity?.text ?? '').replaceAll('«', '')),
  strictFunctionTypes: createMessageMatcher(/Types of parameters '.*' and '.*' are incompatible/),
  // The input is private, protected or readonly.
  strictInputAccessModifiers: (...args) =>
    /^TS(2341|2445|2540)$/.test(args[0].code) && isAtInputName(...args),
  strictNullInputTypes: (...args) => isAtInputName(...args) && isNullish(args[0]),
  strictInputTypes: (...args) =>
    isTypeMismatch(args[0]) &&
    (isAtInputName(...args) || isInterpolated(args[0])) &&
    !isNullish(args[0]),
  // A plain attribute passes a string to an input of another type.
  strictAttributeTypes: (finding, before) =>
    isTypeMismatch(finding) &&
    !isInterpolated(finding) &&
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

/** The flag behind an error. It is not certain if a plain mistake could cause the error too. */
export interface LikelyFlag {
  readonly flag: Flag;
  readonly isCertain: boolean;
}

/** Finds the flag that raised an error from the error alone, without compiling again. */
export function findLikelyFlag(error: ErrorClues): LikelyFlag | undefined {
  const byCode = findFlagByCode(error.code);
  if (byCode) {
    return { flag: byCode, isCertain: !/^TS(2454|2538|2790|18046)$/.test(error.code) };
  }
  const flag = findFlagByName(guessFlagName(error) ?? '');
  return flag && { flag, isCertain: false };
}

/** The codes that both a flag and a plain mistake can cause. */
const SHARED_CODES =
  /^TS(2322|2339|234[15]|236[5-7]|24(45|88)|25(40|5\d|71)|27(39|4[01]|69)|2820)$/;

function guessFlagName(error: ErrorClues): string | undefined {
  const { file, code, message, identity } = error;
  if (!SHARED_CODES.test(code)) {
    return undefined;
  }
  if (identity?.context?.isInTemplate ?? file.endsWith('.html')) {
    return guessInputFlagName(error) ?? (isNullish(error) ? 'strictNullChecks' : 'strictTemplates');
  }
  if (isNullish(error) || /^TS(2366|2488)$/.test(code) || message.includes("type 'never")) {
    return 'strictNullChecks';
  }
  return ['strictFunctionTypes', 'strictBindCallApply'].find(
    (name) =>
      (isTypeMismatch(error) || code === 'TS2554') && FLAG_ERROR_MATCHERS[name]?.(error, '', ''),
  );
}

/** Names the flag for an error at the name of an input. Its text is `«size»="3"`, with no brackets. */
function guessInputFlagName(error: ErrorClues): string | undefined {
  const { code, message, identity } = error;
  const [match, value] = /^«[^»]*»(?:="(.*)")?$/.exec(identity?.text ?? '') ?? [];
  if (!match || code === 'TS2345' || (value === undefined && !isTypeMismatch(error))) {
    return undefined;
  }
  // As a binding, `3` or `true` would be no string. So these come from a plain attribute.
  const isPlainAttribute =
    (/^(-?[\d.]+\w*|true|false|)$/.test(value ?? '') &&
      (identity?.mismatch === 'string' || /^Type '(string|")/.test(message))) ||
    message.startsWith(`Type '"${value ?? ''}"'`);
  return !isTypeMismatch(error)
    ? 'strictInputAccessModifiers'
    : isNullish(error)
      ? 'strictNullInputTypes'
      : isPlainAttribute
        ? 'strictAttributeTypes'
        : 'strictInputTypes';
}

/** Returns the name under which reports count a finding: its check's, or that of its likely flag. */
export function getFlagLabel(error: ErrorClues): string {
  return isCompilerCode(error.code)
    ? (findLikelyFlag(error)?.flag.name ?? 'other type errors')
    : error.code;
}
