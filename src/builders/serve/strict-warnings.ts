import type { Gate, GateOutcome } from '../../gate/gate';
import { createSourceLineReader } from '../../reporters/code-frame';
import { type Logger, createPaint } from '../../reporters/terminal';
import { formatFindings } from '../../reporters/text';
import { getErrorMessage, UserError } from '../../util/user-error';
import { formatCount } from '../../util/words';

/**
 * Prints the errors that would fail the strict build as warnings, after each check, until the gate
 * closes. It never throws.
 */
export async function printStrictWarnings(gate: Gate, logger: Logger): Promise<void> {
  let hasWarned = false;
  try {
    for await (const outcome of gate.streamOutcomes()) {
      const warning = formatOutcomeWarning(outcome, gate.options.workspaceRoot);
      if (warning) {
        logger.warn(warning);
      } else if (warning === '' && hasWarned) {
        logger.info('Strict check: no new errors.');
      }
      hasWarned = warning === undefined ? hasWarned : warning !== '';
    }
  } catch (error) {
    logger.warn(formatCannotRunWarning(getErrorMessage(error)));
  }
}

export function formatCannotRunWarning(reason: string): string {
  return `The strict check cannot run, and the dev server goes on without it.\n${reason}`;
}

/**
 * Formats the warning for an outcome. Returns `''` if there are no new errors, and `undefined` if
 * the code does not compile, so that there is nothing to say yet.
 */
function formatOutcomeWarning(outcome: GateOutcome, workspaceRoot: string): string | undefined {
  if (outcome instanceof UserError) {
    return formatCannotRunWarning(outcome.message);
  }
  const { findings, incomplete } = outcome.verdict;
  const errors = findings.filter(({ severity, baselined }) => severity === 'error' && !baselined);
  if (incomplete.length > 0) {
    // The dev server already reports code that does not compile, and other findings would only be
    // follow-on errors. So warn only if the errors, if any, are all in configuration files.
    const hasOnlyConfigErrors = errors.every(({ file }) => file.endsWith('.json'));
    return hasOnlyConfigErrors
      ? formatCannotRunWarning(
          [...incomplete, ...errors.map(({ file, message }) => `${file}: ${message}`)].join('\n'),
        )
      : undefined;
  }
  const warnings = errors.map((finding) => ({ ...finding, severity: 'warning' as const }));
  const frames = formatFindings(
    warnings,
    createSourceLineReader(workspaceRoot),
    createPaint(process.stderr, process.env),
  );
  return errors.length > 0
    ? [
        ...frames,
        `Strict check: ${formatCount(errors.length, 'new error')} would fail in CI.`,
      ].join('\n')
    : '';
}
