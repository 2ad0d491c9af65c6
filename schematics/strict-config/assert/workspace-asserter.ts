import {
  type AssertionCandidate,
  AssertionRounds,
  getErrorKey,
  isAssertion,
  listCandidates,
  listCompilerErrors,
  listErrorFiles,
  listFiles,
} from '../../../src/fixes/assert/rounds';
import { UNRESOLVED_NAME } from '../../../src/fixes/assert/asserter';
import { selectCandidateFixes } from '../../../src/fixes/options';
import type { OriginalFiles } from '../../../src/fixes/original-files';
import { type CandidateFix, EditSet } from '../../../src/fixes/verify/edit-set';
import { FilePositions } from '../../../src/fixes/verify/positions';
import type { VerifiedProgram } from '../../../src/fixes/verify/program-verifier';
import { FixTrial } from '../../../src/fixes/verify/trial';
import { preparePasses } from '../../../src/fixes/verify/verified-fixes';
import type { CodeStyle } from '../../../src/gate/fix/code-style';
import type { FixHost } from '../../../src/gate/fix/fix-program';
import { OutputProof } from '../../../src/gate/fix/output-proof';
import { isCompilerCode } from '../../../src/model/code-families';
import type { Finding } from '../../../src/model/finding';
import { uniqueBy } from '../../../src/util/collections';
import { countAffordableWorkers } from '../../../src/util/machine';
import { runConcurrently } from '../../../src/util/pool';
import { UserError } from '../../../src/util/user-error';
import { type AssertedProgram, formatErrors } from './asserted-program';

const MAX_CONCURRENT_PROGRAMS = 2;
/** How often all programs are checked again, before errors that keep coming back end the run. */
const MAX_SWEEPS = 8;
const SPEC_FILE = /\.(spec|test)\.[cm]?tsx?$/;
const EVERY_SAFE_FIX = { isUnsafe: false, codes: [], globs: [] };

/** Edits the sources in memory, until every program of a workspace compiles under some tsconfigs. */
export class WorkspaceAsserter {
  /** The edited sources and templates. Each is formatted, and proven to emit the same JavaScript. */
  readonly texts = new Map<string, string>();
  readonly fixes: CandidateFix[] = [];
  readonly assertions: AssertionCandidate[] = [];
  /** What each likely bug does at run time, by the key of its error. */
  readonly bugs = new Map<string, string>();
  /** Why an error got no assertion, by its key, where the user can remove the reason. */
  readonly obstacles = new Map<string, string>();
  readonly notes = new Set<string>();
  private tsConfigs: ReadonlyMap<string, string> = new Map();
  /** The tsconfigs and the sources together. Each change makes a new map. */
  private allTexts: ReadonlyMap<string, string> = new Map();
  private readonly failedKeys = new Set<string>();

  constructor(
    readonly programs: readonly AssertedProgram[],
    private readonly originals: OriginalFiles,
    private readonly style: CodeStyle,
    readonly host: FixHost,
  ) {}

  readonly getText = (file: string): string => this.texts.get(file) ?? this.originals.getText(file);

  /** The errors that remain, in all programs. */
  get errorsLeft(): Finding[] {
    return uniqueBy(
      this.programs.flatMap(({ errorsLeft }) => errorsLeft),
      ({ file, line, column, code }) => `${file}:${line}:${column} ${code}`,
    );
  }

  /** @param tsConfigs The edited tsconfigs, by their paths from the workspace root. */
  useTsConfigs(tsConfigs: ReadonlyMap<string, string>): void {
    this.tsConfigs = tsConfigs;
    this.allTexts = new Map([...tsConfigs, ...this.texts]);
  }

  /**
   * Applies the safe fixes for the errors of a build or of specs, and then asserts what they leave.
   * The fixes for specs edit only specs, because a mock must not loosen the types of the app.
   */
  async fixAndAssert(program: AssertedProgram): Promise<void> {
    const { isBuild } = program;
    const { before, selection, passes } = await preparePasses({
      program: this.withEarlierEdits(program, isBuild ? 'check' : 'compile'),
      otherPrograms: [],
      getText: this.getText,
      onStep: this.host.onStep,
      selectCandidates: (findings) =>
        this.style.keepAllowedFixes(
          selectCandidateFixes(
            findings.filter(({ code, severity }) => isCompilerCode(code) && severity === 'error'),
            EVERY_SAFE_FIX,
            (file) => (isBuild || SPEC_FILE.test(file)) && this.originals.isEditable(file),
          ),
        ),
    });
    if (before.incomplete.length > 0) {
      if (isBuild) {
        throw program.createIncompleteError(before);
      }
      // The check of every program comes next, and finds out why.
      return program.compiler.release();
    }
    const errors = listCompilerErrors(before);
    if (isBuild) {
      await program.requireNewErrors(errors.filter(({ code }) => UNRESOLVED_NAME.test(code)));
      errors.forEach((error) => error.bug && this.bugs.set(getErrorKey(error), error.bug));
    }
    await passes.run(() => undefined);
    const { trial } = selection;
    await this.assertIn(
      program,
      [...errors.flatMap(listErrorFiles), ...listFiles(trial.candidates)],
      false,
      trial,
    );
    await program.requireNewErrors(isBuild ? program.errorsLeft : []);
    await program.compiler.release();
  }

  /**
   * Checks every program and asserts in those that have new errors, until a check of each has seen
   * the final texts. An edit for one program can cause an error in another.
   */
  async assertEverywhere(allowsComments: boolean): Promise<void> {
    const concurrency = Math.min(MAX_CONCURRENT_PROGRAMS, countAffordableWorkers());
    for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
      const texts = this.allTexts;
      const programs = this.programs.filter(({ skipReason }) => skipReason === undefined);
      const filesToAssert = new Map<AssertedProgram, string[]>();
      const check = async (program: AssertedProgram): Promise<void> => {
        this.host.onStep(`${program.compiler.name}: checking`);
        const errors =
          program.lastCheck?.texts === texts ? program.errorsLeft : await program.check(texts);
        if (!this.keepIfKnown(program, errors, allowsComments)) {
          filesToAssert.set(program, errors.flatMap(listErrorFiles));
        }
      };
      await runConcurrently(
        programs.map((program) => () => check(program)),
        concurrency,
      );
      for (const program of programs) {
        const files = filesToAssert.get(program) ?? [];
        // After an edit for another program, the next sweep shows what is still needed here.
        if (
          files.length > 0 &&
          files.every((file) => this.allTexts.get(file) === texts.get(file))
        ) {
          await this.assertIn(program, files, allowsComments);
        }
      }
      if (this.allTexts === texts) {
        return;
      }
    }
    throw new UserError(
      this.programs[0]?.compiler.name ?? '',
      `the programs of the workspace keep needing different assertions.${formatErrors(this.assertions.slice(-5).map(({ finding }) => finding))}`,
      'Mend those lines by hand, and run the command again. Nothing was changed.',
    );
  }

  /** Whether a `@ts-expect-error` comment, which is the last resort, can clear an error. */
  canTakeComment(error: Finding): boolean {
    return listCandidates(error).some(
      (item) => item.form === 'comment' && this.isAllowed(item) && !this.failedKeys.has(item.key),
    );
  }

  /** Returns those of some errors that the programs still report under other tsconfigs. */
  async findAgain(
    errors: readonly Finding[],
    tsConfigs: ReadonlyMap<string, string>,
  ): Promise<Finding[]> {
    const keys = new Set(errors.map(getErrorKey));
    const unseen = new Set(keys);
    const found: Finding[] = [];
    for (const { compiler, errorsLeft } of this.programs) {
      const own = errorsLeft.filter((error) => unseen.delete(getErrorKey(error)));
      if (own.length > 0) {
        this.host.onStep(`${compiler.name}: tracing errors to their flags`);
        const result = await compiler.compile(new Map([...tsConfigs, ...this.texts]), {
          only: own.flatMap(listErrorFiles),
        });
        found.push(...listCompilerErrors(result).filter((error) => keys.has(getErrorKey(error))));
        await compiler.release();
      }
    }
    return found;
  }

  /** Takes some errors as a program's last ones, if earlier rounds found nothing for any of them. */
  private keepIfKnown(
    program: AssertedProgram,
    errors: readonly Finding[],
    allowsComments: boolean,
  ): boolean {
    const known = new Map(
      this.programs
        .flatMap(({ errorsLeft }) => errorsLeft)
        .filter((error) => !(allowsComments && this.canTakeComment(error)))
        .map((error) => [getErrorKey(error), error]),
    );
    const areKnown = errors.every((error) => known.has(getErrorKey(error)));
    if (areKnown) {
      program.errorsLeft = errors.map((error) => ({
        ...error,
        assertions: known.get(getErrorKey(error))?.assertions,
      }));
    }
    return areKnown;
  }

  private async assertIn(
    program: AssertedProgram,
    files: readonly string[],
    allowsComments: boolean,
    start = new FixTrial(new EditSet([]), new FilePositions(this.getText)),
  ): Promise<void> {
    const { request } = program.program;
    const libraries = request.bundler?.kind === 'library' ? [request] : [];
    // The new flags count, because some edits change the decorator metadata only under them.
    const proof = new OutputProof(
      [request],
      libraries,
      this.style.format,
      this.host,
      this.allTexts,
    );
    const rounds = new AssertionRounds(
      {
        program: this.withEarlierEdits(program, 'compile'),
        dropOldErrors: program.dropOldErrors,
        keepAllowed: (candidates) =>
          this.style.keepAllowedFixes(
            candidates.filter(
              (item) => this.isAllowed(item) && (allowsComments || item.form !== 'comment'),
            ),
          ),
        findOutputChangingFixes: async (trial) => {
          await program.compiler.release();
          return proof.findOutputChangingFixes(trial);
        },
        failedKeys: this.failedKeys,
        onStep: this.host.onStep,
      },
      start,
    );
    await rounds.run([...new Set(files)]);
    await program.compiler.release();
    proof.notes.forEach((note) => this.notes.add(note));
    program.errorsLeft = rounds.errors;
    rounds.errors.forEach(
      (error) => error.obstacle && this.obstacles.set(getErrorKey(error), error.obstacle),
    );
    const { candidates, texts } = await rounds.trial.format(this.style.format);
    candidates.forEach((item) =>
      isAssertion(item) ? this.assertions.push(item) : this.fixes.push(item),
    );
    // A program that does not have the error removes its comment, which must then stay away.
    this.assertions.forEach(({ form, key }) => form === 'comment' && this.failedKeys.add(key));
    if (texts.size > 0) {
      texts.forEach((text, file) => this.texts.set(file, text));
      this.useTsConfigs(this.tsConfigs);
    }
  }

  private isAllowed({ finding, edits }: CandidateFix): boolean {
    return (
      !this.bugs.has(getErrorKey(finding)) &&
      edits.every(({ file }) => this.originals.isEditable(file))
    );
  }

  /** Returns the program as it is with the new tsconfigs and the edits so far. */
  private withEarlierEdits(
    { compiler }: AssertedProgram,
    by: 'check' | 'compile',
  ): VerifiedProgram {
    const { allTexts } = this;
    return {
      name: compiler.name,
      compile: (texts, step) => compiler.compile(new Map([...allTexts, ...texts]), step, by),
    };
  }
}
