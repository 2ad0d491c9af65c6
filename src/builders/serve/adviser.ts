import type { Gate, Outcome } from '../../gate/gate';
import { sourceLinesIn } from '../../reporters/code-frame';
import { type Logger, paintFor } from '../../reporters/terminal';
import { formatFindings } from '../../reporters/text';
import { messageOf, UserError } from '../../util/user-error';
import { count } from '../../util/words';

/**
 * Prints the errors that would fail the strict build as warnings, after each check, until the gate
 * closes. It never throws.
 */
export async function advise(gate: Gate, logger: Logger): Promise<void> {
  let hasWarned = false;
  try {
    for await (const outcome of gate.outcomes()) {
      const advice = adviceOn(outcome, gate.options.workspaceRoot);
      if (advice) {
        logger.warn(advice);
      } else if (advice === '' && hasWarned) {
        logger.info('Strict check: no new errors.');
      }
      hasWarned = advice === undefined ? hasWarned : advice !== '';
    }
  } catch (error) {
    logger.warn(stopped(messageOf(error)));
  }
}

export function stopped(reason: string): string {
  return `The strict check cannot run, and the dev server goes on without it.\n${reason}`;
}

/**
 * Formats the warning for an outcome. Returns `''` if there are no new errors, and `undefined` if
 * the code does not compile, so that there is nothing to say yet.
 */
function adviceOn(outcome: Outcome, workspaceRoot: string): string | undefined {
  if (outcome instanceof UserError) {
    return stopped(outcome.message);
  }
  const { findings, incomplete } = outcome.verdict;
  const errors = findings.filter(({ severity, baselined }) => severity === 'error' && !baselined);
  if (incomplete.length > 0) {
    // The dev server already reports code that does not compile, and other findings would only be
    // follow-on errors. So warn only if the errors, if any, are all in configuration files.
    const isOurs = errors.every(({ file }) => file.endsWith('.json'));
    return isOurs
      ? stopped(
          [...incomplete, ...errors.map(({ file, message }) => `${file}: ${message}`)].join('\n'),
        )
      : undefined;
  }
  const warnings = errors.map((finding) => ({ ...finding, severity: 'warning' as const }));
  const frames = formatFindings(
    warnings,
    sourceLinesIn(workspaceRoot),
    paintFor(process.stderr, process.env),
  );
  return errors.length > 0
    ? [...frames, `Strict check: ${count(errors.length, 'new error')} would fail in CI.`].join('\n')
    : '';
}
