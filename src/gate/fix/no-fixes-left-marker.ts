import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import * as path from 'node:path';
import { ownBuild } from '../../config/versions';
import type { FixOptions } from '../../fixes/options';
import { digestOf } from '../../util/digest';
import { filesNamed } from '../../util/files/paths';
import { readText } from '../../util/files/text';
import type { GateOptions } from '../options';

/** Matches the files that can affect a fix: code, templates, configuration and lock files. */
const INPUT = /\.([cm]?[jt]sx?|html|svg|json|ya?ml|lock)$/;

/**
 * A file in the cache that records that `--fix` has done all it can for the workspace in its
 * current state, so that the next run does not retry the reverted fixes. A wrong marker can make a
 * run miss a fix, but cannot change a verdict.
 */
export class SettledMark {
  private readonly file: string | undefined;

  constructor(
    private readonly options: GateOptions,
    private readonly fixOptions: FixOptions,
  ) {
    const { cacheFolder, request } = options;
    this.file = cacheFolder && path.join(cacheFolder, `${digestOf(request.tsConfig)}.fixed`);
  }

  /** Returns the notes on what the earlier run skipped, or undefined if no marker is up to date. */
  notes(): string[] | undefined {
    const [known, ...notes] = ((this.file && readText(this.file)) ?? '').split('\n');
    return known && known === this.state() ? notes : undefined;
  }

  set(notes: readonly string[]): void {
    try {
      if (this.file) {
        mkdirSync(path.dirname(this.file), { recursive: true });
        writeFileSync(this.file, [this.state() ?? '', ...notes].join('\n'));
      }
    } catch {
      // A read-only folder costs only time.
    }
  }

  /** Returns a hash of the ng-strict build, the options and every input file of the workspace. */
  private state(): string | undefined {
    const { workspaceRoot, request, cacheFolder, outputFile } = this.options;
    try {
      const files = filesNamed(workspaceRoot, INPUT)
        .filter((file) => file !== outputFile && !file.startsWith(`${cacheFolder ?? ''}/`))
        .map((file) => [file, digestOf(readFileSync(file))]);
      return digestOf(JSON.stringify([ownBuild(), request, this.fixOptions, files]));
    } catch {
      return undefined;
    }
  }
}
