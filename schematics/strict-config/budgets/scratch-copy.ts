import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import * as path from 'node:path';
import { ancestors } from '../../../src/util/files/paths';
import type { ProjectFiles } from '../../../src/workspace/project-files';

/** Folders that a build reads at most, and that are too large to copy. */
const LINKED = /^(node_modules|dist|coverage|\..+)$/;

/**
 * Runs `use` in a copy of the workspace that has the schematic's edits, and deletes the copy. A
 * bundler reads from disk, and `--dry-run` must write nothing in the real workspace.
 */
export async function inScratchCopy<T>(
  files: ProjectFiles,
  use: (root: string) => Promise<T>,
): Promise<T> {
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), 'ng-strict-')));
  const copyOf = (file: string): string =>
    path.join(scratch, path.relative(path.parse(file).root, file));
  try {
    fs.mkdirSync(copyOf(files.root), { recursive: true });
    copyFolder(files.root, copyOf(files.root), scratch);
    // The build may reach above the workspace, for packages or for `../shared`.
    for (const folder of [...ancestors(files.root)].slice(1)) {
      try {
        fs.readdirSync(folder).forEach((name) =>
          link(path.join(folder, name), path.join(copyOf(folder), name)),
        );
      } catch {
        // A folder that cannot be listed holds nothing that the build finds by a relative path.
      }
    }
    for (const [file, text] of Object.entries(files.overlay)) {
      replaceFile(copyOf(file), text);
    }
    return await use(copyOf(files.root));
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

/** Never writes through a link, which would reach the real file. */
export function replaceFile(file: string, text: string): void {
  fs.rmSync(file, { force: true });
  fs.writeFileSync(file, text);
}

function copyFolder(from: string, to: string, scratch: string): void {
  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [path.join(from, entry.name), path.join(to, entry.name)];
    if (entry.name === '.angular' || source === scratch) {
      continue;
    }
    if (entry.isFile()) {
      fs.copyFileSync(source, target, fs.constants.COPYFILE_FICLONE);
    } else if (entry.isDirectory() && !LINKED.test(entry.name)) {
      fs.mkdirSync(target);
      copyFolder(source, target, scratch);
    } else if (entry.isSymbolicLink() && !path.isAbsolute(fs.readlinkSync(source))) {
      link(path.resolve(to, fs.readlinkSync(source)), target);
    } else {
      link(source, target);
    }
  }
}

function link(source: string, target: string): void {
  try {
    fs.symlinkSync(source, target, 'junction');
  } catch {
    // It is there already, as part of the path to the copy.
  }
}
