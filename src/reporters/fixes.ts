import type { Fixed } from '../fixes/verify/verified-fixes';
import { count } from '../util/words';
import { formatCodes } from './text';

/** What a run of `--fix` did, or would do. */
export function formatFixes(
  { before, after, texts, applied, withdrawn }: Fixed,
  verb: string,
): string[] {
  const cleared = before.findings.length - after.findings.length;
  return [
    texts.size > 0
      ? `${verb} ${cleared.toLocaleString('en-US')} of ${count(before.findings.length, 'finding')}, in ${count(texts.size, 'file')}. The fixes, by code:`
      : 'There is nothing to fix.',
    ...formatCodes(applied),
    ...(withdrawn.size > 0
      ? [`Left out ${count(withdrawn.size, 'fix', 'fixes')} that would cause new findings.`]
      : []),
  ];
}
