import * as fs from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { hashContent } from '../hash';
import { getErrorCode, UserError } from '../user-error';
import { getRelativePath, resolvePath } from './paths';
import { writeAtomically } from './write-atomically';

const JOURNAL = '.ng-strict-journal';
const SUFFIX = '.ng-strict-new';
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** The age after which a journal's process id is not trusted, because process ids are reused. */
const MAX_WRITE_MS = 120_000;

/** The data that is needed to undo a write of several files. */
interface Journal {
  readonly pid: number;
  /** Each file's path from the root, its old bytes in base64, and the hash of its new bytes. */
  readonly files: readonly {
    readonly name: string;
    readonly old: string;
    readonly digest: string;
  }[];
}

/**
 * Replaces existing files so that either all of them change or none does. Signals are deferred
 * until then. If the process is killed, {@link undoUnfinishedWrite} restores the old files from the
 * journal.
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
      name: getRelativePath(root, file),
      old: old.toString('base64'),
      digest: hashContent(bytes),
    })),
  };
  if (changes.length === 0) {
    return;
  }
  await runWithSignalsDeferred(() => {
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

/** Undoes a write whose process was killed. Returns the messages to show to the user. */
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

/**
 * Restores a journal's files. Returns the names of the files that were edited since the write,
 * which are left as they are.
 */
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
    if (hashContent(bytes) === digest) {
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
    // Rejects an absolute path, and a path through `..` or `.git`.
    const isInsideWorkspace = (name: string): boolean =>
      !/^([/\\]|\w:)|(^|[/\\])\.(\.|git)[/\\]/.test(name);
    if (
      journal.files.every(({ name, old }) => isInsideWorkspace(name) && typeof old === 'string')
    ) {
      return journal;
    }
  } catch {
    // A journal that cannot be read gets the same error as an invalid one.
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
    return getErrorCode(error) === 'EPERM';
  }
}

/** Runs an action, and defers any signal that would end the process until the action is done. */
async function runWithSignalsDeferred(action: () => void): Promise<void> {
  let held: NodeJS.Signals | undefined;
  const hold = (signal: NodeJS.Signals): void => void (held = signal);
  const handledSignals = new Set(SIGNALS.filter((signal) => process.listenerCount(signal) > 0));
  SIGNALS.forEach((signal) => process.on(signal, hold));
  try {
    action();
  } finally {
    // Listeners get a signal when the event loop next polls. Two turns guarantee one poll.
    await setImmediate();
    await setImmediate();
    SIGNALS.forEach((signal) => process.off(signal, hold));
    if (held && !(handledSignals as Set<string>).has(held)) {
      process.kill(process.pid, held);
    }
  }
}
