import * as path from 'node:path';
import { UserError } from './user-error';

/** The folder that holds all of ng-strict's compiled code. */
const OWN_FOLDER = path.join(__dirname, '../..');

/** An unexpected exception, with a message that tells the user whose fault it is. */
export class Crash extends Error {
  constructor(message: string) {
    super(message);
    // The message has the stack of the original exception, which is the only one that matters.
    this.stack = message;
  }
}

/** Returns the stack of any thrown value, or else its text. */
export function getErrorStack(error: unknown): string {
  return (error instanceof Error ? error.stack : undefined) ?? String(error);
}

/** Reports an exception as a bug of ours, unless `callCompiler` has blamed it on the compiler. */
export function toCrash(error: unknown): Crash {
  return error instanceof Crash
    ? error
    : new Crash(`This is a bug in ng-strict. Please report it: ${getErrorStack(error)}`);
}

/**
 * Makes a call that a build makes too, so that an exception is the compiler's own. Any other call
 * does not count: the compiler also throws if we pass it something that it does not expect.
 */
export function callCompiler<T>(call: () => T): T {
  try {
    return call();
  } catch (error) {
    if (error instanceof UserError || error instanceof Crash) {
      throw error;
    }
    // The last frames of a stack overflow do not show what caused it.
    if (error instanceof RangeError) {
      throw new Crash(`The compiler crashed: ${String(error)}`);
    }
    // The compiler calls our code too, for example to read a file.
    const stack = getErrorStack(error);
    const origin = stack.split('\n').find((line) => /^\s+at (?!.*\bnode:).*:\d+\)?$/.test(line));
    throw origin?.includes(OWN_FOLDER) ? error : new Crash(`The compiler crashed: ${stack}`);
  }
}
