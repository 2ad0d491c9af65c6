import { groupBy } from '../collections';

/** A folder with more than this fraction of the files is split into its subfolders. */
const MAX_FRACTION = 0.3;

/**
 * Creates a function that returns the folder under which a file is counted in a table. Large folders
 * are split, so that no row is all of `src`.
 *
 * @param files The file of each item that is counted, so a file can occur many times.
 */
export function createFolderGrouper(files: readonly string[]): (file: string) => string {
  const folders = new Map<string, string>();
  const assign = (group: readonly string[], depth: number): void => {
    const getFolder = (file: string): string =>
      file.split('/').slice(0, -1).slice(0, depth).join('/') || '.';
    for (const [folder, members] of groupBy(group, getFolder)) {
      if (
        members.length > files.length * MAX_FRACTION &&
        members.some((file) => file.split('/').length > depth + 1)
      ) {
        assign(members, depth + 1);
      } else {
        members.forEach((file) => folders.set(file, folder));
      }
    }
  };
  assign(files, 0);
  return (file) => folders.get(file) ?? '.';
}
