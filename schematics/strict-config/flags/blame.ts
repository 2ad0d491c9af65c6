import type { Flag } from '../../../src/config/flag';
import { hasGeneralCode } from '../../../src/config/presets';
import type { Finding } from '../../../src/model/finding';

/** The text of the flagged line, before and from the finding. */
export type Surroundings = (finding: Finding) => readonly [before: string, from: string];

type Sign = (finding: Finding, before: string, from: string) => boolean;

const isMismatch = ({ code }: Finding): boolean =>
  /^TS(2322|2345|2559|27(39|40|41|69)|2820)$/.test(code);
const mentions =
  (pattern: RegExp): Sign =>
  ({ message }) =>
    pattern.test(message);
const isNullish = mentions(/(Type|type) '(null|undefined)' is not assignable/);
const isInputKey: Sign = (_finding, before) => /(\[\(?|\*)$/.test(before);
const usesEvent: Sign = (_finding, before, from) =>
  /\$event(\??\.\w*)*$/.test(before) ||
  from.startsWith('$event') ||
  /\s\([\w.]+\)="[^"]*$/.test(before);
const isDomEvent = mentions(/'\w*Event(Target)?\b/);

/** For flags whose codes others share: what marks an error as theirs. The first to match counts. */
const SIGNS: Readonly<Record<string, Sign>> = {
  useUnknownInCatchVariables: mentions(/'unknown'/),
  strictBindCallApply: ({ identity }) =>
    /\.(bind|call|apply)\b/.test((identity?.text ?? '').replaceAll('«', '')),
  strictFunctionTypes: mentions(/Types of parameters '.*' and '.*' are incompatible/),
  strictInputAccessModifiers: (...args) =>
    /^TS(2341|2445|2540)$/.test(args[0].code) && isInputKey(...args),
  strictNullInputTypes: (...args) => isInputKey(...args) && isNullish(...args),
  strictInputTypes: (...args) => isMismatch(args[0]) && isInputKey(...args) && !isNullish(...args),
  strictAttributeTypes: (finding, before) =>
    isMismatch(finding) &&
    /(^|\s)$/.test(before) &&
    /^«[^»]*»(="|$)/.test(finding.identity?.text ?? '') &&
    /^Type '(string|"[^"]*")'/.test(finding.message),
  strictDomEventTypes: (...args) => usesEvent(...args) && isDomEvent(...args),
  strictOutputEventTypes: (...args) => usesEvent(...args) && !isDomEvent(...args),
};

/** Which of the flags that were just turned on caused an error, where that is plain. */
export function blame(
  finding: Finding,
  flags: readonly Flag[],
  surroundings: Surroundings,
): Flag | undefined {
  if (flags.length === 1) {
    return flags[0];
  }
  const [before, from] = surroundings(finding);
  const owners = hasGeneralCode(finding)
    ? []
    : flags.filter(({ codes }) => codes.includes(finding.code));
  if (owners.length === 1) {
    return owners[0];
  }
  const name = Object.keys(SIGNS).find(
    (key) => flags.some((flag) => flag.name === key) && SIGNS[key]?.(finding, before, from),
  );
  return flags.find((flag) => flag.name === name);
}
