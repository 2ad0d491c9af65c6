import { selectCandidateFixes } from '../fixes/options';
import { listClaims, OutputComparer } from '../fixes/verify/compare-output';
import { type CandidateFix, EditSet } from '../fixes/verify/edit-set';
import { FilePositions } from '../fixes/verify/positions';
import { FixTrial } from '../fixes/verify/trial';
import { createOverlay } from '../fixes/verify/verified-fixes';
import type { Gate } from '../gate/gate';
import type { Finding } from '../model/finding';
import type { Overlay } from '../model/request';
import { memoize } from '../util/collections';
import { resolvePath } from '../util/files/paths';
import { readText } from '../util/files/text';

/**
 * Returns the findings whose fixes pass the comparison that `--fix` makes: a safe fix leaves the
 * JavaScript as it is, and an unsafe one the i18n messages.
 *
 * @param overlay The unsaved texts that the findings refer to.
 */
export async function findProvenFixes(
  findings: readonly Finding[],
  gate: Gate,
  overlay: Overlay,
): Promise<Set<Finding>> {
  const { workspaceRoot } = gate.options;
  const getText = memoize((file: string) => {
    const path = resolvePath(workspaceRoot, file);
    return overlay[path] ?? readText(path) ?? '';
  });
  const select = (items: readonly Finding[], isUnsafe: boolean): CandidateFix[] =>
    selectCandidateFixes(items, { isUnsafe, codes: [], globs: [] }, () => true);
  let pending = [
    ...select(findings, false),
    ...select(
      findings.filter(({ fix }) => !fix?.isSafe),
      true,
    ),
  ];
  const proven = new Set<Finding>();
  // Fixes that overlap cannot be tried together, so they take another round.
  while (pending.length > 0) {
    const trial = new FixTrial(new EditSet(pending), new FilePositions(getText));
    const rejected = await new OutputComparer().findFixesThatBreakClaims(
      listClaims(trial.candidates),
      trial,
      (texts, only) => gate.emit({ ...overlay, ...createOverlay(workspaceRoot, texts) }, only),
    );
    trial.candidates
      .filter((candidate) => !rejected.includes(candidate))
      .forEach(({ finding }) => proven.add(finding));
    pending = pending.filter((candidate) => !trial.candidates.includes(candidate));
  }
  return proven;
}
