import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import * as path from 'node:path';
import { readNgStrictBuildId } from '../../config/versions';
import type { FixOptions } from '../../fixes/options';
import { hashContent } from '../../util/hash';
import { findFilesByName } from '../../util/files/paths';
import { readText } from '../../util/files/text';
import type { GateOptions } from '../options';

/** Matches the files that can affect a fix: code, templates, configuration and lock files. */
const INPUT_FILE =
  /\.([cm]?[jt]sx?|html|svg|json|ya?ml|lock)$|^\.(git|prettier|eslint|editorconfig)/;

/**
 * A file in the cache that records that `--fix` has done all it can for the workspace in its
 * current state, so that the next run does not retry the reverted fixes. A wrong marker can make a
 * run miss a fix, but cannot change a verdict.
 */
export class NoFixesLeftMarker {
  private readonly file: string | undefined;

  constructor(
    private readonly options: GateOptions,
    private readonly fixOptions: FixOptions,
  ) {
    const { cacheFolder, request } = options;
    this.file = cacheFolder && path.join(cacheFolder, `${hashContent(request.tsConfig)}.fixed`);
  }

  /**
   * Returns whether the earlier run tried the unsafe fixes too, and its notes on what it left out.
   * Returns undefined if no marker is up to date, or if this run is to list what it leaves out.
   */
  read(): { isUnsafe: boolean; notes: string[] } | undefined {
    const [hash, isUnsafe, ...notes] = ((this.file && readText(this.file)) ?? '').split('\n');
    return hash && !this.fixOptions.isVerbose && hash === this.hashWorkspaceState()
      ? { isUnsafe: isUnsafe === 'true', notes }
      : undefined;
  }

  write(notes: readonly string[]): void {
    try {
      if (this.file) {
        mkdirSync(path.dirname(this.file), { recursive: true });
        writeFileSync(
          this.file,
          [this.hashWorkspaceState() ?? '', this.fixOptions.isUnsafe, ...notes].join('\n'),
        );
      }
    } catch {
      // A read-only folder costs only time.
    }
  }

  /** Returns a hash of the ng-strict build, the options and every input file of the workspace. */
  private hashWorkspaceState(): string | undefined {
    const { workspaceRoot, request, cacheFolder, outputFile } = this.options;
    const { codes, globs } = this.fixOptions;
    try {
      const files = findFilesByName(workspaceRoot, INPUT_FILE)
        .filter((file) => file !== outputFile && !file.startsWith(`${cacheFolder ?? ''}/`))
        .map((file) => [file, hashContent(readFileSync(file))]);
      return hashContent(JSON.stringify([readNgStrictBuildId(), request, codes, globs, files]));
    } catch {
      return undefined;
    }
  }
}
