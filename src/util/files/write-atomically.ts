import * as fs from 'node:fs';
import * as path from 'node:path';
import { threadId } from 'node:worker_threads';
import { getErrorCode, getErrorMessage, UserError } from '../user-error';
import { getRelativePath } from './paths';
import { type DecodedText, encodeText, readText } from './text';

const HELD_OPEN_CODES = ['EPERM', 'EBUSY', 'EACCES'];
const MAX_ATTEMPTS = 100;
const PAUSE_MS = 50;

/**
 * Runs a rename, and retries it on Windows, where it fails while a virus scanner or an editor
 * briefly holds the file open.
 */
export function retryWhileHeldOpen(rename: () => void, platform: string = process.platform): void {
  for (let attempt = 1; ; attempt++) {
    try {
      rename();
      return;
    } catch (error) {
      if (
        platform !== 'win32' ||
        attempt === MAX_ATTEMPTS ||
        !HELD_OPEN_CODES.includes(getErrorCode(error) ?? '')
      ) {
        throw error;
      }
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_MS);
    }
  }
}

/**
 * Replaces a file in one step, so that no reader and no crash ever sees half of it. A symbolic
 * link and the file's mode are kept.
 */
export function writeAtomically(
  file: string,
  content: string | Buffer,
  temporarySuffix = `.${process.pid}.${threadId}.tmp`,
): void {
  let temporary: string | undefined;
  try {
    const existing = fs.statSync(file, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) {
      // A device or a pipe, such as /dev/stdout, must be written to rather than replaced.
      fs.writeFileSync(file, content);
      return;
    }
    const target = existing ? fs.realpathSync(file) : file;
    fs.mkdirSync(path.dirname(target), { recursive: true });
    const descriptor = fs.openSync(target + temporarySuffix, 'w');
    temporary = target + temporarySuffix;
    try {
      fs.writeFileSync(descriptor, content);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    if (existing) {
      fs.chmodSync(temporary, existing.mode);
    }
    const written = temporary;
    retryWhileHeldOpen(() => fs.renameSync(written, target));
  } catch (error) {
    if (temporary) {
      fs.rmSync(temporary, { force: true });
    }
    throw new UserError(
      getRelativePath(process.cwd(), file),
      `cannot be written (${getErrorMessage(error)}).`,
      'Check that the path names a file in a folder you may write to.',
    );
  }
}

/** Writes a file unless it already has this text. Returns whether it was written. */
export function writeIfChanged(file: string, content: DecodedText): boolean {
  const isChanged = readText(file) !== content.text;
  if (isChanged) {
    writeAtomically(file, encodeText(content));
  }
  return isChanged;
}
