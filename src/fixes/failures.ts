import type * as ts from 'typescript';
import type { Failure, Finding } from '../model/finding';
import { getErrorStack } from '../util/crash';
import { UserError } from '../util/user-error';

/** Describes an exception that the run survives. It rethrows a `UserError`, which ends the run. */
export function toFailure(
  error: unknown,
  task: Failure['task'],
  file: ts.SourceFile | undefined,
): Failure {
  if (error instanceof UserError) {
    throw error;
  }
  // The user knows a type-check block by the file of its component.
  const name = (file?.fileName ?? '').replace(/\.ngtypecheck(?=\.ts$)/, '');
  return { task, file: name, stack: getErrorStack(error) };
}

/**
 * Moves the failures of a finding's fix, causes and declarations to `Finding.failures`, and drops
 * the placeholders that were returned only to report them.
 */
export function gatherFailures(finding: Finding): Finding {
  const { fix, causes, declarations } = finding;
  const failures = [fix, ...(causes ?? []), ...(declarations ?? [])].flatMap(
    (part) => part?.failures ?? [],
  );
  return failures.length === 0
    ? finding
    : {
        ...finding,
        fix: fix?.edits.length ? { ...fix, failures: undefined } : undefined,
        causes: causes?.filter((cause) => !cause.failures),
        declarations: declarations?.filter((declaration) => !declaration.failures),
        failures,
      };
}
