import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import type { OriginalFiles } from '../../../src/fixes/original-files';
import { runOnExit } from '../../shared/on-exit';

/**
 * After a schematic, Angular's CLI runs Prettier on every file that was touched, even on one that
 * never followed it. That would bury the assertions in a large diff, and could move an error away
 * from its `@ts-expect-error`. So the proven texts are put back when the command ends.
 *
 * Throws if a file has changed since it was read.
 */
export function keepProvenTexts(
  originals: OriginalFiles,
  texts: ReadonlyMap<string, string>,
): void {
  const proven = [...originals.encode(texts)].map(([file, bytes]) => ({
    file,
    bytes,
    old: readFileSync(file),
  }));
  runOnExit(() => {
    const written = proven.map((item) => ({ ...item, now: readIfPresent(item.file) }));
    // A dry run or a failure has left the old files.
    if (written.every(({ old, now }) => now && !now.equals(old))) {
      written
        .filter(({ bytes, now }) => !now?.equals(bytes))
        .forEach(({ file, bytes }) => writeFileSync(file, bytes));
    }
  });
}

function readIfPresent(file: string): Buffer | undefined {
  return existsSync(file) ? readFileSync(file) : undefined;
}
