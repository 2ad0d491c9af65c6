import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import * as path from 'node:path';
import { walkUpFolders } from '../../../src/util/files/paths';
import type { ProjectFiles } from '../../../src/workspace/project-files';

/** Top-level folders that are linked, not copied: they are large, and a build only reads them. */
const LINKED_FOLDERS = /^(dist|coverage|\..+)$/;

/** Yarn's list of packages. The copy has none of its own, so that the real one serves it too. */
const PLUG_AND_PLAY_FILES = /^\.pnp\./;

/** A larger file above the workspace, such as a download or a swap file, is no input of a build. */
const MAX_COPIED_BYTES = 5_000_000;

/**
 * Runs `use` in a temporary copy of the workspace that has the schematic's edits, then deletes the
 * copy. A bundler reads from disk, and `--dry-run` must write nothing in the real workspace.
 *
 * @param sources Files whose folders must be copied rather than linked, whatever their names.
 */
export async function runInScratchCopy<T>(
  files: ProjectFiles,
  sources: readonly string[],
  use: (root: string) => Promise<T>,
): Promise<T> {
  // Yarn's Plug'n'Play gives a package only to code inside the workspace that depends on it.
  const parent = 'pnp' in process.versions ? files.root : tmpdir();
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(parent, '.ng-strict-')));
  const toScratchPath = (file: string): string =>
    path.join(scratch, path.relative(path.parse(file).root, file));
  try {
    fs.mkdirSync(toScratchPath(files.root), { recursive: true });
    copyFolder(files.root, toScratchPath(files.root), scratch, LINKED_FOLDERS);
    // The build may read files above the workspace, such as packages or `../shared`.
    for (const folder of [...walkUpFolders(files.root)].slice(1)) {
      try {
        fs.readdirSync(folder)
          .filter((name) => !PLUG_AND_PLAY_FILES.test(name))
          .forEach((name) =>
            createLink(path.join(folder, name), path.join(toScratchPath(folder), name)),
          );
      } catch {
        // A folder that cannot be listed holds nothing that the build finds by a relative path.
      }
    }
    [...sources, ...Object.keys(files.overlay)].forEach((file) =>
      replaceLinksWithCopies(path.dirname(toScratchPath(files.resolve(file))), scratch),
    );
    for (const [file, text] of Object.entries(files.overlay)) {
      replaceFile(toScratchPath(file), text);
    }
    return await use(toScratchPath(files.root));
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

/** Deletes a file before writing it, because writing through a link would change the real file. */
export function replaceFile(file: string, text: string): void {
  fs.rmSync(file, { force: true });
  fs.writeFileSync(file, text);
}

/** Replaces each link in a folder's path with a copy, so that the folder is safe to write to. */
function replaceLinksWithCopies(folder: string, scratch: string): void {
  for (const ancestor of [...walkUpFolders(folder)]
    .reverse()
    .filter((name) => name.length > scratch.length)) {
    const isLink = fs.lstatSync(ancestor, { throwIfNoEntry: false })?.isSymbolicLink();
    const source = isLink ? fs.realpathSync(ancestor) : undefined;
    if (source) {
      fs.unlinkSync(ancestor);
    }
    fs.mkdirSync(ancestor, { recursive: true });
    if (source) {
      copyFolder(source, ancestor, scratch);
    }
  }
}

function copyFolder(from: string, to: string, scratch: string, linked?: RegExp): void {
  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [path.join(from, entry.name), path.join(to, entry.name)];
    if (entry.name === '.angular' || source === scratch || PLUG_AND_PLAY_FILES.test(entry.name)) {
      continue;
    }
    if (entry.isFile()) {
      fs.copyFileSync(source, target, fs.constants.COPYFILE_FICLONE);
    } else if (entry.isDirectory() && entry.name !== 'node_modules' && !linked?.test(entry.name)) {
      fs.mkdirSync(target);
      copyFolder(source, target, scratch);
    } else if (entry.isSymbolicLink() && !path.isAbsolute(fs.readlinkSync(source))) {
      createLink(path.resolve(to, fs.readlinkSync(source)), target);
    } else {
      createLink(source, target);
    }
  }
}

function createLink(source: string, target: string): void {
  try {
    // Windows links to a file only with special rights, and a junction works only for a folder.
    if (process.platform === 'win32' && fs.statSync(source).isFile()) {
      if (fs.statSync(source).size <= MAX_COPIED_BYTES) {
        fs.copyFileSync(source, target, fs.constants.COPYFILE_EXCL);
      }
    } else {
      fs.symlinkSync(source, target, 'junction');
    }
  } catch {
    // The target already exists as part of the path to the copy, or the source cannot be read.
  }
}
