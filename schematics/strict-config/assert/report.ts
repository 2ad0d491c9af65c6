import { ASSERTION_CHECKS } from '../../../src/checks/registry';
import { getErrorKey } from '../../../src/fixes/assert/rounds';
import { GENERATED, type OriginalFiles } from '../../../src/fixes/original-files';
import { getEditKey } from '../../../src/fixes/verify/edit-set';
import { type Assertion, compareFindings, type Finding } from '../../../src/model/finding';
import { findRemedy } from '../../../src/reporters/help';
import { formatFindingLine } from '../../../src/reporters/text';
import { groupBy, uniqueBy } from '../../../src/util/collections';
import { formatCount, formatTable } from '../../../src/util/words';
import type { WorkspaceAsserter } from './workspace-asserter';

const UNUSED_COMMENT = 'TS2578';
const FORMS: readonly (readonly [Assertion['form'], string])[] = [
  ['non-null', '!'],
  ['wider-type', 'a wider type'],
  ['cast', 'a cast'],
  ['any', 'any or $any()'],
  ['comment', '// @ts-expect-error'],
];

/** Says how many errors were fixed, and how many assertions of each form were written. */
export function formatEdits({ fixes, assertions, texts }: WorkspaceAsserter): string[] {
  // One error can need several `!`, and several errors can share one assertion.
  const counts = FORMS.map(([form, label]): [number, string] => [
    uniqueBy(
      assertions
        .filter((item) => item.form === form)
        .flatMap(({ edits }) => (form === 'non-null' ? edits : edits.slice(0, 1))),
      getEditKey,
    ).length,
    label,
  ]);
  const total = counts.reduce((sum, [count]) => sum + count, 0);
  return texts.size === 0
    ? ['No source needed an edit.']
    : [
        `Made ${formatCount(fixes.length, 'safe fix', 'safe fixes')} and ${formatCount(total, 'assertion')}, in ${formatCount(texts.size, 'file')}. The JavaScript is the same.`,
        ...formatTable(counts.filter(([count]) => count > 0)),
      ];
}

/** Lists every error that a person has to mend, under the flag that it holds back. */
export function formatErrorsLeft(
  errorsByFlag: ReadonlyMap<string, readonly Finding[]>,
  { bugs, obstacles }: WorkspaceAsserter,
  originals: OriginalFiles,
): string[] {
  const advise = (error: Finding): string | undefined => {
    const bug = bugs.get(getErrorKey(error));
    const reason = originals.isEditable(error.file) ? '' : originals.skipped.get(error.file);
    return bug
      ? `Likely bug: ${bug}`
      : reason?.startsWith(GENERATED)
        ? `Mend what this file is made from, because ${reason}`
        : (obstacles.get(getErrorKey(error)) ?? findRemedy(error));
  };
  const lines = [...errorsByFlag]
    .filter(([, { length }]) => length > 0)
    .flatMap(([title, errors]) => [
      '',
      `${title}:`,
      // The errors that share a piece of advice stand together, above it.
      ...[...groupBy([...errors].sort(compareFindings), advise)]
        .sort(([a], [b]) => Number(!a) - Number(!b))
        .flatMap(([advice, group]) => [
          ...group.map((error) => `  ${formatFindingLine(error)}`),
          ...(advice ? [`    ${advice}`] : []),
        ]),
    ]);
  return lines.length > 0
    ? [...lines, '', 'These errors stay in the baseline. Mend them, and run this command again.']
    : [];
}

/** Says what the next run will do with `// @ts-expect-error`, once no flag is held back. */
export function formatCommentsToCome(
  waiting: readonly Finding[],
  accepted: readonly Finding[],
): string[] {
  const unused = countDistinct(accepted.filter(({ code }) => code === UNUSED_COMMENT));
  return [
    waiting.length > 0 &&
      `You need not mend ${formatCount(waiting.length, 'other error')}, which that run will mark with // @ts-expect-error.`,
    unused > 0 &&
      `That run will remove ${formatCount(unused, '// @ts-expect-error comment')} that the code needs only while a flag is off. Until then, the baseline has each as ${UNUSED_COMMENT}.`,
  ].filter((line) => line !== false);
}

export function formatDebt(accepted: readonly Finding[]): string {
  const count = countDistinct(accepted.filter(({ code }) => ASSERTION_CHECKS.includes(code)));
  return `The baseline accepts today's ${formatCount(count, 'use')} of '!', 'any' and the like, old and new, and CI fails on the next one.`;
}

/** Counts a finding once, though several projects can have its file. */
function countDistinct(findings: readonly Finding[]): number {
  return uniqueBy(findings, ({ file, line, column, code }) => `${file}:${line}:${column} ${code}`)
    .length;
}
