import { EMPTY_BASELINE, printBaseline, updateHeader } from '../../src/baseline/baseline-file';
import { toBaselineEntry } from '../../src/baseline/entry';
import type { CheckedRequest } from '../../src/gate/ordinary-build';
import type { ProgramRequest } from '../../src/model/request';
import type { CheckResult } from '../../src/model/result';
import { toPrintable } from '../../src/reporters/terminal';
import { EXPLAIN_HINT, formatCodes, formatFindingLine } from '../../src/reporters/text';
import { uniqueBy } from '../../src/util/collections';
import { UserError } from '../../src/util/user-error';
import { formatCount } from '../../src/util/words';
import { ProjectFiles } from '../../src/workspace/project-files';
import { checkAndCache, checkOrdinaryBuild } from '../shared/run-compiler';

const MAX_CAUSES = 5;

/**
 * Checks a program with the schematic's edits, to record a baseline from the result. Throws if the
 * check stops early.
 */
export async function checkForBaseline(
  files: ProjectFiles,
  request: ProgramRequest,
  baseline: string,
): Promise<CheckResult> {
  const result = await checkAndCache(files, request);
  if (result.incomplete.length > 0) {
    // Errors that can stop a check: those without an identity, and Angular's NG1xxx to NG6xxx.
    // A module that cannot be found comes first, because it is often behind those.
    const errors = result.findings.filter(({ severity }) => severity === 'error');
    const missingModules = errors.filter(({ code }) => code === 'TS2307');
    const causes = [
      ...uniqueBy(missingModules, ({ message }) => message),
      ...errors.filter(({ identity, code }) => !identity || /^NG[1-6]/.test(code)),
    ]
      .slice(0, MAX_CAUSES)
      .map((finding) => `\n  ${formatFindingLine(finding)}`);
    throw new UserError(
      baseline,
      toPrintable(
        `it cannot be recorded, because the check stopped early. ${result.incomplete.join(' ')}${causes.join('')}`,
      ),
      'Fix that and run `ng add ng-strict` again, or add --skip-baseline. Nothing was changed.',
    );
  }
  return result;
}

/**
 * Writes a baseline that accepts the findings of a check. Returns messages for the user.
 *
 * @param programs The programs that the findings come from.
 */
export async function recordBaseline(
  files: ProjectFiles,
  baseline: string,
  { findings, coverage }: CheckResult,
  programs: readonly CheckedRequest[],
  eol: string,
): Promise<string[]> {
  const accepted = findings.filter(({ identity }) => identity);
  const empty = updateHeader(
    { ...EMPTY_BASELINE, eol },
    { enforced: coverage?.strictness.enforced, compilers: coverage?.compilers },
  );
  files.write(
    baseline,
    printBaseline(
      empty,
      new Set(),
      accepted.flatMap((finding) => toBaselineEntry(finding) ?? []),
    ),
  );
  return [
    accepted.length > 0
      ? `${baseline} accepts the ${formatCount(accepted.length, 'finding')} there are today:`
      : `${baseline} is empty: the code is strict already.`,
    ...formatCodes(accepted),
    ...(accepted.length > 0 ? [EXPLAIN_HINT] : []),
    ...(await checkOrdinaryBuild(files, accepted, programs)),
  ];
}
