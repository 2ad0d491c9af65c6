import * as fs from 'node:fs';
import * as path from 'node:path';
import { messageOf, UserError } from '../user-error';
import { relativePath } from './paths';

/**
 * Replaces a file in one step, so that no reader and no crash ever sees half of it. A symbolic
 * link and the file's mode are kept.
 */
export function writeAtomically(file: string, content: string | Buffer): void {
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
    temporary = `${target}.${process.pid}.tmp`;
    fs.writeFileSync(temporary, content, { flush: true });
    if (existing) {
      fs.chmodSync(temporary, existing.mode);
    }
    fs.renameSync(temporary, target);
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
