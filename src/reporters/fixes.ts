import type { FixOptions } from '../fixes/options';
import { GENERATED } from '../fixes/original-files';
import type { Rejection } from '../fixes/verify/selection';
import type { FixResult } from '../fixes/verify/verified-fixes';
import { compareFindings, type Finding } from '../model/finding';
import { createFindingFilter } from '../model/finding-filter';
import { groupBy } from '../util/collections';
import { formatCount, formatTable } from '../util/words';
import { formatCodes } from './text';

const DIRECTIVE_APPLIES_RISK = 'The directive starts to act on every element that it matches.';
const NEW_CALL_RISK = 'Code that never ran now does.';
const LOST_FALLBACK_RISK =
  'Old code can hold null whatever its type says, and then the fallback is gone.';

/** What can go wrong with each kind of unsafe fix. */
const RISKS: Readonly<Record<string, string>> = {
  TS2322:
    'The input gets a number or a boolean in place of a string, and the element loses the attribute.',
  TS2531:
    'The code relies on the type of the form, which does not show a control that was removed.',
  TS2564: "'!' is a promise, and a query is undefined until the view exists.",
  NG8101: 'The binding starts to work, and writes to your property.',
  NG8102: LOST_FALLBACK_RISK,
  NG8103: DIRECTIVE_APPLIES_RISK,
  NG8107: LOST_FALLBACK_RISK,
  NG8109: 'The value takes the place of the signal, which was always truthy.',
  NG8111: NEW_CALL_RISK,
  NG8113: 'A module that nothing else imports no longer loads, nor does what it imports.',
  NG8117: NEW_CALL_RISK,
  anchorWithoutRouterLink: 'The link no longer reloads the app, which may have been meant.',
  ineffectiveTemplateGuard: 'The class gains or loses a static member.',
  looseEquality: "'===' is false where a number arrives as a string, whatever its type says.",
  missingAttributeDirective: DIRECTIVE_APPLIES_RISK,
  misplacedStructuralDirective: 'The content starts to render.',
  observableAsValue: 'The template subscribes, and the value takes the place of the stream.',
  uncalledSignal: 'The value takes the place of the signal, or a handler starts to run.',
  unknownEvent: NEW_CALL_RISK,
  nullishPipeArgument: 'The fallback starts to show.',
};

/** For each reason to leave a fix out, what the fix would do. */
const EFFECTS: Readonly<Record<Rejection['kind'], string>> = {
  'new-findings': 'cause new findings',
  output: 'change the JavaScript, an i18n message or what a library exports',
  'not-verified': 'edit a program that was not verified',
  'no-effect': 'leave the finding as it is',
};

/** Says what can go wrong with the unsafe fix for a code. */
export function describeRisk(code: string): string {
  return RISKS[code] ?? 'Its check says that it can change what the app does.';
}

/** Formats a summary of what `--fix` changed, or would change in a dry run. */
export function formatFixes({ before, after }: FixResult, verb: string): string[] {
  const { texts, candidates } = after.trial;
  const cleared = before.findings.length - after.result.findings.length;
  const unsafe = new Set(candidates.filter(({ isSafe }) => !isSafe).map(({ finding }) => finding));
  const risks = [...groupBy(unsafe, ({ code }) => code)].map(([code, { length }]) => [
    length,
    code,
    describeRisk(code),
  ]);
  return [
    texts.size > 0
      ? `${verb} ${cleared.toLocaleString('en-US')} of ${formatCount(before.findings.length, 'finding')}, in ${formatCount(texts.size, 'file')}. The fixes, by code:`
      : 'There is nothing to fix.',
    ...formatCodes([...new Set(candidates.map(({ finding }) => finding))]),
    ...(risks.length > 0
      ? ['Review these, which can change what the app does:', ...formatTable(risks)]
      : []),
  ];
}

/**
 * Says which fixes were left out, and why. Only with `--verbose` does it name each one.
 *
 * @param skippedFiles The files that cannot be edited, each with the reason.
 */
export function formatLeftOut(
  fixed: FixResult,
  skippedFiles: ReadonlyMap<string, string>,
  options: FixOptions,
): string[] {
  const counts = [...groupBy(fixed.rejections.values(), ({ kind }) => kind)].map(
    ([kind, { length }]) =>
      `Left out ${formatCount(length, 'fix', 'fixes')} that would ${EFFECTS[kind]}.`,
  );
  const listed = [...skippedFiles].filter(
    ([, reason]) => options.isVerbose || !reason.startsWith(GENERATED),
  );
  const generatedCount = skippedFiles.size - listed.length;
  return [
    ...counts,
    ...(options.isVerbose ? listLeftOutFixes(fixed, options) : []),
    ...listed.map(([file, reason]) => `Skipped ${file}: ${reason}`),
    ...(generatedCount > 0 ? [`Skipped ${formatCount(generatedCount, 'generated file')}.`] : []),
    ...(!options.isVerbose && counts.length + generatedCount > 0
      ? ['Add --verbose to see each one.']
      : []),
    ...[...fixed.unverifiedPrograms].map(
      ([name, reasons]) =>
        `Not verified against ${name}, so none of its files was edited. ${reasons.join(' ')}`,
    ),
  ];
}

function listLeftOutFixes(
  { rejections, obstacles }: FixResult,
  { codes, globs }: FixOptions,
): string[] {
  const describe = (rejection: Rejection): string => {
    if (rejection.kind !== 'new-findings' || rejection.findings.length === 0) {
      return `it would ${EFFECTS[rejection.kind]}${'program' in rejection ? ` (${rejection.program})` : ''}`;
    }
    const [{ code, file, line, message }] = rejection.findings as [Finding];
    return `it would cause ${code} at ${file}:${line} (${rejection.program}): ${message.split('\n')[0]?.replace(/\.$/, '') ?? ''}`;
  };
  const reasons = new Map([
    ...obstacles,
    ...[...rejections].map(([finding, why]) => [finding, describe(why)] as const),
  ]);
  return [...reasons.keys()]
    .filter(createFindingFilter(codes, globs))
    .sort(compareFindings)
    .map(
      (item) =>
        `  ${item.file}:${item.line}:${item.column} ${item.code}: ${reasons.get(item) ?? ''}.`,
    );
}
