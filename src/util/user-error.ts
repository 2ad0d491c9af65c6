/** Identifies the errors that a caller handles itself, so that no caller has to match messages. */
export type UserErrorKind =
  /** A compiler or a plugin has changed on disk, and only a new thread can load it again. */
  | 'loaded-module-changed'
  /** A tsconfig selects no source file. */
  | 'nothing-to-check';

/**
 * A mistake in the user's input. It is shown as one message, without a stack trace; any other
 * error is a bug of ours.
 */
export class UserError extends Error {
  override readonly name = 'UserError';

  /**
   * @param where The file (or option) at fault, with a position where one is known.
   * @param problem What is wrong.
   * @param remedy What to do about it.
   */
  constructor(
    readonly where: string,
    readonly problem: string,
    readonly remedy: string,
    readonly kind?: UserErrorKind,
  ) {
    super(`${where}: ${problem}\n${remedy}`);
  }
}

/** Returns the message of any thrown value. */
export function getErrorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Returns the `code` of a Node.js system error. */
export function getErrorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}
