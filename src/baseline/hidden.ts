import { FLAGS } from '../config/catalogue';
import type { Flag } from '../config/flag';
import { hasGeneralCode, hasSharedCodes } from '../config/presets';
import { isCompilerCode } from '../model/code-families';
import type { Coverage, Strictness } from '../model/coverage';
import { groupBy } from '../util/collections';
import type { Baseline } from './baseline-file';
import { type Entry, toBaselineEntry } from './entry';
import { matchBaseline, type MatchContext } from './match';

/** Lists the flags and checks that were errors when a baseline was recorded, but no longer are. */
export function listRelaxedFlags(
  baseline: Baseline,
  { warned, off, refused }: Strictness,
): string[] {
  const isRelaxed = (name: string): boolean => warned.includes(name) || off.includes(name);
  return (baseline.enforced ?? guessEnforcedFlags(baseline, off, refused)).filter(isRelaxed);
}

/**
 * Guesses what was enforced, for a baseline whose header does not say. It returns the recommended
 * flags that are off now, if the strict tsconfig turns them off by name or if an entry has one of
 * their codes.
 */
function guessEnforcedFlags(
  { entries }: Baseline,
  off: readonly string[],
  refused: readonly string[],
): string[] {
  const isRecommendedButOff = (flag: Flag): boolean =>
    flag.preset === 'recommended' && off.includes(flag.name);
  const isCauseOfEntry = ({ section, codes }: Flag, { code, file }: Entry): boolean =>
    codes.includes(code) &&
    (!hasGeneralCode({ code }) || (section !== 'compilerOptions' && file.endsWith('.html')));
  return FLAGS.filter(isRecommendedButOff)
    .filter(
      (flag) => refused.includes(flag.name) || entries.some((entry) => isCauseOfEntry(flag, entry)),
    )
    .map(({ name }) => name);
}

/**
 * Finds the unmatched entries whose error may still exist and is no longer reported, because of a
 * suppression, an unchecked template or a flag that is off. Maps each to that reason.
 */
export function findHiddenEntries(
  unmatched: readonly Entry[],
  baseline: Baseline,
  { strictness, hidden, blindSpots }: Coverage,
  matchContext: MatchContext,
): Map<Entry, string> {
  if (unmatched.length === 0) {
    return new Map();
  }
  const silenced = new Map(
    hidden.flatMap((finding) => {
      const entry = toBaselineEntry(finding);
      return entry ? [[entry, finding.cause] as const] : [];
    }),
  );
  const { accepted } = matchBaseline([...silenced.keys()], unmatched, matchContext);
  const causeByEntry = new Map(
    [...accepted].map(([finding, entry]) => [entry, silenced.get(finding)]),
  );
  const spots = groupBy(blindSpots, ({ file, owner }) => `${file}\t${owner}`);
  const relaxed = listRelaxedFlags(baseline, strictness);
  const running = new Set([...strictness.enforced, ...strictness.warned]);
  const off = FLAGS.filter(
    ({ name, section }) =>
      strictness.off.includes(name) &&
      (section === 'extendedDiagnostics' || relaxed.includes(name)),
  );
  const explainWhyNotReported = (entry: Entry): string | undefined => {
    const { file, code, scope } = entry;
    const spot = spots
      .get(`${file}\t${scope.split(/ [>[]/)[0] ?? ''}`)
      ?.find(({ codes }) => new RegExp(codes).test(code));
    // A flag that changes types can hide a finding of any code.
    const owner = hasGeneralCode(entry) ? undefined : off.find(({ codes }) => codes.includes(code));
    const flag = owner ?? off.find(hasSharedCodes);
    const name = isCompilerCode(code) || running.has(code) ? flag?.name : code;
    return (
      causeByEntry.get(entry) ??
      spot?.cause ??
      (name && matchContext.sources.exists(file) ? `${name} being off` : undefined)
    );
  };
  return new Map(
    unmatched.flatMap((entry) => {
      const cause = explainWhyNotReported(entry);
      return cause ? [[entry, cause] as const] : [];
    }),
  );
}
