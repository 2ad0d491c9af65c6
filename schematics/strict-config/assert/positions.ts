import { diffWordsWithSpace } from 'diff';
import type { Finding } from '../../../src/model/finding';
import { getLineAndColumn } from '../../../src/util/json/parse';

/** Returns a finding with the line and column that it has after its file was edited. */
export function moveWithEdits(finding: Finding, before: string, after: string): Finding {
  const linesAbove = before.split(/(?<=\n|\r(?!\n))/).slice(0, finding.line - 1);
  let rest = linesAbove.join('').length + finding.column - 1;
  let offset = 0;
  for (const { value, added, removed } of diffWordsWithSpace(before, after)) {
    const length = added ? value.length : Math.min(value.length, rest);
    offset += removed ? 0 : length;
    if (!added && (rest -= value.length) < 0) {
      break;
    }
  }
  return before === after ? finding : { ...finding, ...getLineAndColumn(after, offset) };
}
