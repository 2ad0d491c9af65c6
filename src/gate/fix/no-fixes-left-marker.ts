import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import * as path from 'node:path';
import { ownBuild } from '../../config/versions';
import type { FixOptions } from '../../fixes/options';
import { digestOf } from '../../util/digest';
import { filesNamed } from '../../util/files/paths';
import { readText } from '../../util/files/text';
import type { GateOptions } from '../options';

/** Code, templates, configuration and lock files. */
const INPUT = /\.([cm]?[jt]sx?|html|svg|json|ya?ml|lock)$/;

/**
 * Remembers that `--fix` has done all that it can for the workspace as it is, so that the next run
 * does not try the withdrawn fixes again. A wrong answer can cost a fix, and never a verdict.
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

  /** Where the mark holds, what the run that set it has skipped. */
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
