import type * as ts from 'typescript';
import type { Failure } from '../model/finding';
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
