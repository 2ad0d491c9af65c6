import * as fs from 'node:fs';
import * as path from 'node:path';
import { threadId } from 'node:worker_threads';
import retrying from 'stubborn-fs';
import { messageOf, UserError } from '../user-error';
import { relativePath } from './paths';
import { type DecodedText, encodeText, readText } from './text';

/** On Windows, a virus scanner or an editor holds a file open for a moment, and a rename fails. */
const RENAME_TIMEOUT_MS = process.platform === 'win32' ? 5000 : 0;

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
    retrying.retry.renameSync({ timeout: RENAME_TIMEOUT_MS })(temporary, target);
  } catch (error) {
    if (temporary) {
      fs.rmSync(temporary, { force: true });
    }
    throw new UserError(
      relativePath(process.cwd(), file),
      `cannot be written (${messageOf(error)}).`,
      'Check that the path names a file in a folder you may write to.',
    );
  }
}

/** Replaces a file's text, unless it has that text already. Says whether it did. */
export function writeChanged(file: string, content: DecodedText): boolean {
  const isChanged = readText(file) !== content.text;
  if (isChanged) {
    writeAtomically(file, encodeText(content));
  }
  return isChanged;
}
