import { createRequire } from 'node:module';
import * as path from 'node:path';
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import type * as ts from 'typescript';
import { resolvePath } from '../../files/paths';
import { readText } from '../../files/text';
import { SHIM } from '../angular-phases';
import type { ProgramConfig } from '../program-config';
import type { ProgramRequest } from '../request';
import type { Ts } from '../toolchain';
import { nativeOptions } from './options';
import type { NativeAnswer, NativeSetup } from './protocol';

const PACKAGE = 'typescript-native';
const MAX_WAIT_MS = 10 * 60 * 1000;
/**
 * Past this share of the code, checking the suspects works out most types anyway. Checking every
 * file then costs no more, and meets the types in the order that the default engine's messages show.
 */
const MAX_SHARE = 1 / 3;

export interface NativeSettings {
  /** Files that the workspace's TypeScript checks in any case, such as those in the baseline. */
  readonly alwaysChecked: readonly string[];
}

/**
 * Has TypeScript 7 find the files that have errors, so that the workspace's own TypeScript need
 * report on those only. Whatever goes wrong here, that one simply checks every file.
 */
export class NativeSieve {
  private readonly channel = new MessageChannel();
  private readonly signal = new Int32Array(new SharedArrayBuffer(4));
  private readonly worker: Worker | undefined;
  private readonly dirty = new Set<string>();
  private readonly seen = new Set<string>();
  private answerCount = 0;

  constructor(
    ts: Ts,
    private readonly request: ProgramRequest,
    config: ProgramConfig,
    private readonly settings: NativeSettings,
    private readonly onNote: (note: string) => void,
  ) {
    const replacements = Object.entries(request.bundler?.fileReplacements ?? {}).filter(([from]) =>
      /\.([cm]?tsx?|json)$/.test(from),
    );
    const api = this.findApi();
    if (api === undefined) {
      this.giveUp(
        `${PACKAGE} is not installed. Add it with: npm install --save-dev --no-bin-links ${PACKAGE}@npm:typescript@7`,
      );
    } else if (replacements.some(([from, to]) => path.dirname(from) !== path.dirname(to))) {
      this.giveUp('a file replacement stands in another folder than the file that it replaces.');
    } else {
      const setup: NativeSetup = {
        api,
        cwd: request.workspaceRoot,
        tsConfig: resolvePath(request.tsConfig, '../tsconfig.ng-strict.json'),
        compilerOptions: nativeOptions(ts, config),
        rootNames: config.rootNames,
        files: {
          ...Object.fromEntries(replacements.map(([from, to]) => [from, readText(to) ?? ''])),
          ...request.overlay,
        },
        port: this.channel.port2,
        signal: this.signal,
      };
      this.worker = new Worker(path.join(__dirname, 'thread.js'), {
        workerData: setup,
        transferList: [setup.port],
      }).on('error', () => undefined);
    }
  }

  /**
   * Hands over the type-check blocks, and gives a function that waits for the answer. It gives
   * nothing where every file is to be checked.
   */
  readonly sieve = (
    program: ts.Program,
    original: ts.Program,
  ): (() => (file: string) => boolean) | undefined => {
    const files = program.getSourceFiles();
    const shims = files.filter(({ fileName }) => fileName.endsWith(SHIM));
    const sources = files.filter(({ fileName }) => !fileName.endsWith(SHIM));
    if (!this.worker || !this.receive()) {
      return undefined;
    }
    const listed = this.settings.alwaysChecked.flatMap((file) => [
      file,
      file.replace(/\.(ts|html)$/, SHIM),
    ]);
    const replacements = Object.values(this.request.bundler?.fileReplacements ?? {});
    // The native program has not seen the blocks that Angular put into a source file itself.
    const edited = sources
      .filter(({ fileName, text }) => original.getSourceFile(fileName)?.text !== text)
      .map(({ fileName }) => fileName);
    [...listed, ...replacements, ...edited].forEach((file) => this.dirty.add(file));
    const isSuspect = (file: string): boolean => this.dirty.has(file) || !this.seen.has(file);

    const own = sources.filter(({ isDeclarationFile }) => !isDeclarationFile);
    if (sizeOf(own.filter(({ fileName }) => isSuspect(fileName))) > sizeOf(own) * MAX_SHARE) {
      this.close();
      return undefined;
    }
    this.channel.port1.postMessage(
      Object.fromEntries(shims.map(({ fileName, text }) => [fileName, text])),
    );
    return () => {
      const hasAnswer = this.receive();
      this.close();
      return hasAnswer ? isSuspect : () => true;
    };
  };

  close(): void {
    this.channel.port1.close();
    this.worker?.unref();
  }

  /** Waits for the next answer, and says whether it is of use. */
  private receive(): boolean {
    Atomics.wait(this.signal, 0, this.answerCount++, MAX_WAIT_MS);
    const answer = (receiveMessageOnPort(this.channel.port1)?.message as
      NativeAnswer | undefined) ?? { failure: 'It gave no answer.' };
    if ('failure' in answer) {
      this.giveUp(`TypeScript 7 cannot take this configuration. ${answer.failure}`);
      return false;
    }
    answer.dirty.forEach((file) => this.dirty.add(file));
    answer.seen.forEach((file) => this.seen.add(file));
    return true;
  }

  private findApi(): string | undefined {
    try {
      return createRequire(this.request.tsConfig).resolve(`${PACKAGE}/sync`);
    } catch {
      return undefined;
    }
  }

  private giveUp(reason: string): void {
    this.onNote(`The default engine was used, because ${reason}`);
  }
}

function sizeOf(files: readonly ts.SourceFile[]): number {
  return files.reduce((sum, { text }) => sum + text.length, 0);
}
