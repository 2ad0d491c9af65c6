import * as fs from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { digestOf } from '../digest';
import { codeOf, UserError } from '../user-error';
import { relativePath, resolvePath } from './paths';
import { writeAtomically } from './write-atomically';

const JOURNAL = '.ng-strict-journal';
const SUFFIX = '.ng-strict-new';
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** A process id is used again, so past this age it says nothing of the writer. */
const MAX_WRITE_MS = 120_000;

/** All that it takes to undo a write. */
interface Journal {
  readonly pid: number;
  /** Each with its path from the root, its old bytes in base64, and a digest of its new ones. */
  readonly files: readonly {
    readonly name: string;
    readonly old: string;
    readonly digest: string;
  }[];
}

/**
 * Replaces some files that exist, so that all end up new or all old. A signal waits until that is
 * so. After a kill, the journal lets {@link undoUnfinishedWrite} bring the old ones back.
 */
export async function writeAllOrNothing(
  root: string,
  contents: ReadonlyMap<string, Buffer>,
): Promise<void> {
  const changes = [...contents]
    .map(([file, bytes]) => ({ file, bytes, old: fs.readFileSync(file) }))
    .filter(({ bytes, old }) => !bytes.equals(old));
  const journal: Journal = {
    pid: process.pid,
    files: changes.map(({ file, bytes, old }) => ({
      name: relativePath(root, file),
      old: old.toString('base64'),
      digest: digestOf(bytes),
    })),
  };
  if (changes.length === 0) {
    return;
  }
  await withSignalsHeld(() => {
    writeAtomically(resolvePath(root, JOURNAL), JSON.stringify(journal), SUFFIX);
    try {
      changes.forEach(({ file, bytes }) => writeAtomically(file, bytes, SUFFIX));
    } catch (error) {
      undo(root, journal);
      throw error instanceof UserError
        ? new UserError(error.where, error.problem, `${error.remedy} Every file is as it was.`)
        : error;
    }
    fs.rmSync(resolvePath(root, JOURNAL));
  });
}

/** Undoes a write that was killed. Gives what the user should know of that. */
export function undoUnfinishedWrite(root: string): string[] {
  const file = resolvePath(root, JOURNAL);
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  if (!stats) {
    fs.rmSync(file + SUFFIX, { force: true });
    return [];
  }
  const journal = readJournal(file);
  if (
    Date.now() - stats.mtimeMs < MAX_WRITE_MS &&
    journal.pid !== process.pid &&
    isRunning(journal.pid)
  ) {
    return [];
  }
  const edited = undo(root, journal);
  return [
    'An earlier --fix was killed while it wrote. Its edits are undone.',
    ...edited.map((name) => `${name} has changed since, and is left as it is.`),
  ];
}

/** Gives the files that are neither old nor new. */
function undo(root: string, { files }: Journal): string[] {
  const edited: string[] = [];
  for (const { name, old, digest } of files.filter((item) =>
    fs.existsSync(resolvePath(root, item.name)),
  )) {
    const file = fs.realpathSync(resolvePath(root, name));
    const bytes = fs.readFileSync(file);
    if (fs.statSync(file + SUFFIX, { throwIfNoEntry: false })?.isFile()) {
      fs.rmSync(file + SUFFIX);
    }
    if (digestOf(bytes) === digest) {
      writeAtomically(file, Buffer.from(old, 'base64'), SUFFIX);
    } else if (bytes.toString('base64') !== old) {
      edited.push(name);
    }
  }
  fs.rmSync(resolvePath(root, JOURNAL));
  return edited;
}

function readJournal(file: string): Journal {
  try {
    const journal = JSON.parse(fs.readFileSync(file, 'utf8')) as Journal;
    const isOwn = (name: string): boolean => !/^([/\\]|\w:)|(^|[/\\])\.(\.|git)[/\\]/.test(name);
    if (journal.files.every(({ name, old }) => isOwn(name) && typeof old === 'string')) {
      return journal;
    }
  } catch {
    // The same advice holds.
  }
  throw new UserError(
    JOURNAL,
    'an earlier --fix left this file, and it cannot be used.',
    'Restore the sources from version control, and delete it.',
  );
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

async function withSignalsHeld(action: () => void): Promise<void> {
  let held: NodeJS.Signals | undefined;
  const hold = (signal: NodeJS.Signals): void => void (held = signal);
  const isHandled = new Set(SIGNALS.filter((signal) => process.listenerCount(signal) > 0));
  SIGNALS.forEach((signal) => process.on(signal, hold));
  try {
    action();
  } finally {
    // A signal reaches its listeners when the event loop next polls, which two turns make sure of.
    await setImmediate();
    await setImmediate();
    SIGNALS.forEach((signal) => process.off(signal, hold));
    if (held && !(isHandled as Set<string>).has(held)) {
      process.kill(process.pid, held);
    }
  }
}
