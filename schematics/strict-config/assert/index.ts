import * as path from 'node:path';
import { ASSERTION_CHECKS, UNEXPLAINED_SUPPRESSION } from '../../../src/checks/registry';
import { findFlagByName } from '../../../src/config/presets';
import type { Flag } from '../../../src/config/flag';
import { GeneratedFiles } from '../../../src/config/generated-files';
import { readTsConfigChain } from '../../../src/config/tsconfig-chain';
import { CompilerPool } from '../../../src/engine/compiler-pool';
import { getErrorKey } from '../../../src/fixes/assert/rounds';
import { OriginalFiles } from '../../../src/fixes/original-files';
import { CodeStyle } from '../../../src/gate/fix/code-style';
import type { FixHost } from '../../../src/gate/fix/fix-program';
import type { TsConfigDraft } from '../../../src/gate/flags/draft';
import { FlagPromotion } from '../../../src/gate/flags/promotion';
import { listProgramsBesideGate } from '../../../src/gate/other-programs';
import { type Finding, isInPackageTypes } from '../../../src/model/finding';
import { preloadParsers } from '../../../src/ngtsc/toolchain';
import { formatFailures } from '../../../src/reporters/failures';
import { ProgressLine } from '../../../src/reporters/progress';
import { type Logger, toPrintable } from '../../../src/reporters/terminal';
import { formatErrorCount } from '../../../src/reporters/text';
import { uniqueBy } from '../../../src/util/collections';
import { UserError } from '../../../src/util/user-error';
import { formatCount, formatDidYouMean, formatTable } from '../../../src/util/words';
import {
  getProgramKey,
  isSpecProgram,
  type WorkspaceProgram,
} from '../../../src/workspace/all-requests';
import { listAllPrograms } from '../../../src/workspace/programs';
import type { ProjectFiles } from '../../../src/workspace/project-files';
import type { Workspace } from '../../../src/workspace/workspace';
import type { StrictConfigOptions } from '../options';
import { AssertedProgram, formatErrors } from './asserted-program';
import { listBuildScriptPrograms } from './build-scripts';
import { requireSameMetadata } from './decorator-metadata';
import { listGates, type ProjectGate } from '../gates';
import { moveWithEdits } from './positions';
import { keepProvenTexts } from './proven-texts';
import { formatCommentsToCome, formatDebt, formatEdits, formatErrorsLeft } from './report';
import { WorkspaceAsserter } from './workspace-asserter';

/** The flags that can be turned on, and why each of the others cannot. */
interface Outcome {
  readonly flags: readonly Flag[];
  readonly errorsByFlag: ReadonlyMap<Flag, readonly Finding[]>;
  /** The errors that no single flag causes, but only several of those that are held back. */
  readonly sharedErrors: readonly Finding[];
  /** The errors that only a comment can clear, which would be an error itself without their flag. */
  readonly waitingErrors: readonly Finding[];
}

const isDiagnostic = ({ section }: Flag): boolean => section === 'extendedDiagnostics';

/** Runs `--assert`: states in the code what it assumes, and turns on the flags that this allows. */
export async function assertStrict(
  files: ProjectFiles,
  workspace: Workspace,
  projects: readonly string[],
  { preset, only = [] }: StrictConfigOptions,
  logger: Logger,
): Promise<void> {
  const promotion = new FlagPromotion(files, listAllPrograms(files, workspace), projects, preset);
  const wanted = selectFlags(promotion, only);
  const gates = listGates(files, workspace, projects);
  await preloadParsers(files.root);
  for (const gate of gates) {
    await gate.requireGreen(logger);
  }
  const progress = new ProgressLine(process.stderr);
  const compilers = new CompilerPool({}, { maxIdleHeapMb: Infinity, youngHeapMb: 48 });
  const host: FixHost = {
    compilers,
    isCancelled: () => false,
    onStep: (phase) => progress.update({ phase }),
  };
  const chain = gates.flatMap(({ options }) =>
    readTsConfigChain(files.root, options.request.tsConfig),
  );
  const originals = new OriginalFiles(files.root, new GeneratedFiles(files.root, chain));
  const style = new CodeStyle(files.root, originals.getText);
  const asserter = new WorkspaceAsserter(
    listPrograms(gates, listBuildScriptPrograms(files, workspace), host),
    originals,
    style,
    host,
  );
  const outcome = await assertForFlags(files, promotion, asserter, wanted).finally(() => {
    progress.stop();
    return compilers.close();
  });

  const rows = promotion.turnOn(outcome.flags, (flag, isOn) => {
    const errors = outcome.errorsByFlag.get(flag);
    const missing = (flag.requires ?? []).filter((name) =>
      promotion.candidateFlags.some(
        (other) => other.name === name && !outcome.flags.includes(other),
      ),
    );
    return isOn || flag.name === 'strict'
      ? ''
      : errors
        ? formatErrorCount(errors)
        : wanted.includes(flag)
          ? `needs ${missing.join(' and ')}`
          : 'not named by --only';
  });
  asserter.texts.forEach((text, file) => files.write(file, text));
  keepProvenTexts(originals, asserter.texts);
  const accepted: Finding[] = [];
  for (const gate of gates) {
    accepted.push(
      ...(await gate.recordFindings(files, [...ASSERTION_CHECKS, UNEXPLAINED_SUPPRESSION.name])),
    );
  }
  originals.assertUnchanged(asserter.texts.keys());
  const heldBack = [...outcome.errorsByFlag].filter(([flag]) => !isDiagnostic(flag));
  const lines = [
    ...formatTable([['Setting', 'Outcome', 'Why'], ...rows], ''),
    '',
    ...formatEdits(asserter),
    formatDebt(accepted),
    ...(await style.describeLintedAssertions([...asserter.texts.keys()])),
    ...asserter.programs.flatMap(({ compiler, skipReason }) =>
      skipReason
        ? `Not verified against ${compiler.name}, which does not compile today. ${skipReason}`
        : [],
    ),
    ...asserter.notes,
    ...style.notes.values(),
    ...formatFailures(
      asserter.programs.flatMap(({ compiler }) => compiler.findingsWithFailures),
      files.root,
    ),
    ...formatErrorsLeft(
      new Map([
        ...heldBack.map(
          ([{ name }, errors]) =>
            [
              `${name} is held back by ${formatCount(errors.length, 'error')} that could not be asserted`,
              errors,
            ] as const,
        ),
        ['These errors appear only when the flags above are all on', outcome.sharedErrors],
      ]),
      asserter,
      originals,
    ),
    ...(heldBack.length > 0 ? formatCommentsToCome(outcome.waitingErrors, accepted) : []),
  ];
  logger.info(toPrintable(lines.join('\n')));
}

/** Returns the flags that `--only` names, each with its members, or else every flag that is off. */
function selectFlags(
  { candidateFlags, presetFlags }: FlagPromotion,
  only: readonly string[],
): Flag[] {
  const names = presetFlags.map(({ name }) => name);
  const unknown = only.find((name) => !names.includes(name));
  if (unknown !== undefined) {
    throw new UserError(
      'only',
      `"${unknown}" is not a flag of this preset and these compilers.${formatDidYouMean(unknown, names)}`,
      findFlagByName(unknown)?.preset === 'strictest'
        ? 'Add --preset strictest.'
        : 'docs/flags.md lists them.',
    );
  }
  const flags = candidateFlags.filter(
    ({ name, memberOf = '' }) =>
      only.length === 0 || only.includes(name) || only.includes(memberOf),
  );
  for (const { name, requires = [] } of flags.filter((flag) => only.includes(flag.name))) {
    const missing = candidateFlags.find(
      (flag) => requires.includes(flag.name) && !flags.includes(flag),
    );
    if (missing) {
      throw new UserError('only', `${name} needs ${missing.name}.`, `Add --only ${missing.name}.`);
    }
  }
  return flags;
}

/** Lists every program that has no strict tsconfig, with the builds first. */
function listPrograms(
  gates: readonly ProjectGate[],
  scripts: readonly WorkspaceProgram[],
  host: FixHost,
): AssertedProgram[] {
  const lists = gates.map(({ options }) => listProgramsBesideGate(options));
  const builds = lists.map(({ ordinary }) => ({ request: ordinary, isGate: false }));
  const others = lists.flatMap(({ others: all }) => all.filter(({ isGate }) => !isGate));
  return uniqueBy([...builds, ...others, ...scripts], ({ request }) => getProgramKey(request)).map(
    (program) =>
      new AssertedProgram(
        program,
        builds.some((build) => build === program),
        host,
      ),
  );
}

/**
 * Asserts for all the wanted flags, drops the flags whose errors remain, and makes sure that every
 * program compiles under the rest.
 */
async function assertForFlags(
  files: ProjectFiles,
  promotion: FlagPromotion,
  asserter: WorkspaceAsserter,
  wanted: readonly Flag[],
): Promise<Outcome> {
  const printDraft = ({ edited }: TsConfigDraft): Map<string, string> =>
    new Map([...edited].map(([file, json]) => [files.getRelativePath(file), JSON.stringify(json)]));
  // Extended diagnostics stay warnings until the end, because no assertion is meant to clear them.
  let flags = wanted.filter((flag) => !isDiagnostic(flag));
  const errorsByFlag = new Map<Flag, readonly Finding[]>();
  if (wanted.length === 0 && promotion.candidateFlags.length > 0) {
    return { flags, errorsByFlag, sharedErrors: [], waitingErrors: [] };
  }
  const draft = promotion.createDraft(flags);
  asserter.useTsConfigs(printDraft(draft));
  const inheritsDraft = ({ program }: AssertedProgram): boolean =>
    readTsConfigChain(files.root, program.request.tsConfig).some(({ path: file }) =>
      draft.edited.has(file),
    );
  const specs = uniqueBy(
    asserter.programs.filter(({ isBuild, program }) => !isBuild && isSpecProgram(program)),
    ({ program }) => program.request.tsConfig,
  );
  const builds = asserter.programs.filter(({ isBuild }) => isBuild);
  if (flags.some(({ name }) => name === 'strictNullChecks')) {
    for (const { program } of builds.filter(inheritsDraft)) {
      await requireSameMetadata(program.request, printDraft(draft), asserter.host);
    }
  }
  for (const program of [...builds.filter(inheritsDraft), ...specs]) {
    await asserter.fixAndAssert(program);
  }
  // Nobody can mend the types of a package, and `ng new` sets this option too.
  const skipLibCheckIfNeeded = (): boolean => {
    const isNeeded = !promotion.skipsLibCheck && asserter.errorsLeft.some(isInPackageTypes);
    if (isNeeded) {
      promotion.skipsLibCheck = true;
      asserter.useTsConfigs(printDraft(promotion.createDraft(flags)));
    }
    return isNeeded;
  };
  skipLibCheckIfNeeded();
  do {
    await asserter.assertEverywhere(false);
  } while (skipLibCheckIfNeeded());
  // Comments and formatting come later, and move the errors that are listed.
  const keepPosition = (errors: readonly Finding[]): (() => Finding[]) => {
    const texts = errors.map(({ file }) => asserter.getText(file));
    return () =>
      errors.map((error, index) =>
        moveWithEdits(error, texts[index] ?? '', asserter.getText(error.file)),
      );
  };
  const sharedBlockers: (() => Finding[])[] = [];
  const blockersByFlag = new Map<Flag, () => Finding[]>();
  const needingComments = keepPosition(
    asserter.errorsLeft.filter((error) => asserter.canTakeComment(error)),
  );
  let blockers = asserter.errorsLeft.filter((error) => !asserter.canTakeComment(error));
  do {
    if (blockers.length > 0) {
      const errors = blockers;
      const search = promotion.createSearch(
        flags,
        (tried) => asserter.findAgain(errors, printDraft(tried)),
        (file, line) => asserter.getText(file).split(/\r\n|\r|\n/)[line - 1],
      );
      await search.run();
      if (search.accepted.length === flags.length) {
        throw new UserError(
          path.basename(errors[0]?.file ?? ''),
          `it has errors that no assertion clears, and that no flag causes.${formatErrors(errors)}`,
          'Mend them by hand, and run the command again. Nothing was changed.',
        );
      }
      search.errorsByFlag.forEach((flagErrors, flag) =>
        blockersByFlag.set(flag, keepPosition(flagErrors)),
      );
      const traced = new Set([...search.errorsByFlag.values()].flat().map(getErrorKey));
      sharedBlockers.push(keepPosition(errors.filter((error) => !traced.has(getErrorKey(error)))));
      flags = flags.filter((flag) => search.accepted.includes(flag));
      asserter.useTsConfigs(printDraft(promotion.createDraft(flags)));
    }
    await asserter.assertEverywhere(true);
    blockers = asserter.errorsLeft;
  } while (blockers.length > 0);
  blockersByFlag.forEach((getErrors, flag) => errorsByFlag.set(flag, getErrors()));

  const warnings = asserter.programs.flatMap(({ lastCheck }) => lastCheck?.result.findings ?? []);
  const isOn = (name: string): boolean =>
    !promotion.candidateFlags.some((flag) => flag.name === name && !flags.includes(flag));
  for (const flag of wanted.filter((item) => isDiagnostic(item) && item.requires?.every(isOn))) {
    const own = uniqueBy(
      warnings.filter(({ code }) => flag.codes.includes(code)),
      ({ file, line, column }) => `${file}:${line}:${column}`,
    );
    if (own.length > 0) {
      errorsByFlag.set(flag, own);
    } else {
      flags = [...flags, flag];
    }
  }
  const cleared = new Set(
    asserter.assertions
      .filter(({ form }) => form === 'comment')
      .map(({ finding }) => getErrorKey(finding)),
  );
  const waitingErrors =
    errorsByFlag.size > 0
      ? needingComments().filter((error) => !cleared.has(getErrorKey(error)))
      : [];
  return {
    flags,
    errorsByFlag,
    sharedErrors: sharedBlockers.flatMap((list) => list()),
    waitingErrors,
  };
}
