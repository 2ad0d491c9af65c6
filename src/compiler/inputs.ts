import { statSync } from 'node:fs';

/** What has become of the files that a run depended on. */
export interface InputChanges {
  readonly modified: readonly string[];
  /** Whether a file came or went, which can change what imports resolve to. */
  readonly structural: boolean;
}

const MISSING = 'missing';

function signatureOf(file: string): string {
  try {
    const stats = statSync(file, { throwIfNoEntry: false });
    if (!stats) {
      return MISSING;
    }
    return stats.isDirectory() ? 'folder' : `${stats.ino}:${stats.size}:${stats.ctimeMs}`;
  } catch {
    return MISSING;
  }
}

/** The paths that the compiler read or looked for, each with its state at that moment. */
export class Inputs {
  private readonly signatures = new Map<string, string>();

  /** Call before reading, so that an edit in between shows up as a change. */
  record(file: string): void {
    if (!this.signatures.has(file)) {
      this.signatures.set(file, signatureOf(file));
    }
  }

  paths(): Iterable<string> {
    return this.signatures.keys();
  }

  /** The changes since each path was recorded, or since the last call. */
  takeChanges(): InputChanges {
    const modified: string[] = [];
    let structural = false;
    for (const [file, before] of this.signatures) {
      const now = signatureOf(file);
      if (now !== before) {
        this.signatures.set(file, now);
        modified.push(file);
        structural ||= now === MISSING || before === MISSING || file.endsWith('/package.json');
      }
    }
    return { modified, structural };
  }
}
