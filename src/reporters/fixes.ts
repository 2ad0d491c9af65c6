import type { FixResult } from '../fixes/verify/verified-fixes';
import { groupBy } from '../util/collections';
import { formatCount, formatTable } from '../util/words';
import { formatCodes } from './text';

const DIRECTIVE_APPLIES_RISK = 'The directive starts to act on every element that it matches.';
const NEW_CALL_RISK = 'Code that never ran now does.';
const LOST_FALLBACK_RISK =
  'Old code can hold null whatever its type says, and then the fallback is gone.';

/** What can go wrong with each kind of unsafe fix. */
const RISKS: Readonly<Record<string, string>> = {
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

/** Formats a summary of what `--fix` changed, or would change in a dry run. */
export function formatFixes(
  { before, after, texts, applied, unsafe, rejectedForOutput, reverted }: FixResult,
  verb: string,
): string[] {
  const cleared = before.findings.length - after.findings.length;
  const risks = [...groupBy(unsafe, ({ code }) => code)].map(([code, { length }]) => [
    length,
    code,
    RISKS[code] ?? 'Its check says that it can change what the app does.',
  ]);
  const formatLeftOut = (amount: number, why: string): string[] =>
    amount > 0 ? [`Left out ${formatCount(amount, 'fix', 'fixes')} that would ${why}.`] : [];
  return [
    texts.size > 0
      ? `${verb} ${cleared.toLocaleString('en-US')} of ${formatCount(before.findings.length, 'finding')}, in ${formatCount(texts.size, 'file')}. The fixes, by code:`
      : 'There is nothing to fix.',
    ...formatCodes(applied),
    ...(risks.length > 0
      ? ['Review these, which can change what the app does:', ...formatTable(risks)]
      : []),
    ...formatLeftOut(reverted.size, 'cause new findings'),
    ...formatLeftOut(
      rejectedForOutput.length,
      'change the JavaScript, an i18n message or what a library exports',
    ),
  ];
}
