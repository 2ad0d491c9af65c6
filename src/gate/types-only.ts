import type { CompilerPool } from '../engine/compiler-pool';
import { createOverlay } from '../fixes/verify/verified-fixes';
import type { EmitHashesByFile } from '../model/emit-hashes';
import type { Overlay, ProgramRequest } from '../model/request';
import type { Verdict } from '../model/verdict';
import { STYLESHEET } from '../ngtsc/host';
import { toPrintable } from '../reporters/terminal';
import { Crash } from '../util/crash';
import { getRelativePath } from '../util/files/paths';
import { type ChangedFile, listChangesSince } from '../util/git-changes';
import { UserError } from '../util/user-error';
import { formatCount } from '../util/words';
import { formatProgramName } from '../workspace/all-requests';
import type { GateOptions } from './options';
import { listProgramsBesideGate } from './other-programs';

const SOURCE_OR_TEMPLATE = /\.([cm]?tsx?|html|svg)$/;
const MAX_UNCOMPARED_SHOWN = 10;

/**
 * Runs `--types-only-since`: compiles the code as it is and as it was at a git ref, and fails the
 * verdict unless both give the same JavaScript.
 */
export async function requireSameJavaScript(
  verdict: Verdict,
  ref: string,
  options: GateOptions,
  compilers: CompilerPool,
  onStep: (step: string) => void,
): Promise<Verdict> {
  const { workspaceRoot, baseline, specs, outputFile } = options;
  const ownFiles = [baseline, specs.baseline, outputFile].map(
    (file) => file && getRelativePath(workspaceRoot, file),
  );
  const changes = listChangesSince(workspaceRoot, ref).filter(
    ({ file }) => !ownFiles.includes(file),
  );
  const oldTexts = createOverlay(
    workspaceRoot,
    new Map(
      changes.flatMap(({ file, oldText }) => (oldText === undefined ? [] : [[file, oldText]])),
    ),
  );
  // A component's styles are a part of its JavaScript, and any stylesheet may be imported into them.
  const differing = new Set(
    changes.map(({ file }) => file).filter((file) => STYLESHEET.test(file)),
  );
  let uncompared = changes.filter(({ file }) => !differing.has(file));
  const problems: string[] = [];
  const switchedScripts = new Set<string>();
  const { ordinary, others } = listProgramsBesideGate(options);
  const rest = others.filter(({ isGate, request }) => !isGate && request !== ordinary);
  for (const { request, isUnreferenced } of changes.length > 0
    ? [{ request: ordinary, isUnreferenced: false }, ...rest]
    : []) {
    if (request !== ordinary && !uncompared.some(({ file }) => SOURCE_OR_TEMPLATE.test(file))) {
      break;
    }
    onStep(`${formatProgramName(request)}: comparing the JavaScript`);
    try {
      const only = request === ordinary ? undefined : uncompared.map(({ file }) => file);
      const [before, after] = await emitBeforeAndAfter(request, oldTexts, only, compilers);
      listDifferences(before, after, changes).forEach((file) => differing.add(file));
      Object.entries(before)
        .filter(([file, { addsUseStrict }]) => after[file]?.addsUseStrict === !addsUseStrict)
        .forEach(([file]) => switchedScripts.add(file));
      const compared = new Set(
        [before, after].flatMap((all) => Object.values(all).flatMap(({ inputs }) => inputs)),
      );
      // The compiler sees only the declarations of a script that the bundler includes.
      const isDeclaredScript = (file: string): boolean =>
        /\.[cm]?js$/.test(file) && compared.has(file.replace(/\.([cm]?)js$/, '.d.$1ts'));
      uncompared
        .filter(({ file }) => isDeclaredScript(file))
        .forEach(({ file }) => differing.add(file));
      uncompared = uncompared.filter(({ file }) => !compared.has(file) && !differing.has(file));
    } catch (error) {
      if (!(error instanceof UserError || error instanceof Crash)) {
        throw error;
      }
      if (request === ordinary || (error instanceof Crash && !isUnreferenced)) {
        problems.push(
          `${formatProgramName(request)} could not be compared with ${ref}. ${error.message}`,
        );
      }
    }
  }
  const failures = [
    ...problems,
    ...(differing.size > 0
      ? [
          `More than types has changed since ${ref}. The JavaScript differs for ${formatCount(differing.size, 'file')}:`,
          ...[...differing].sort().map((file) => `  ${file}`),
        ]
      : []),
  ];
  const names = uncompared.map(({ file }) => file);
  const notes = [
    ...(failures.length === 0
      ? [`The sources and templates compile to the same JavaScript as at ${ref}.`]
      : []),
    ...(switchedScripts.size > 0
      ? [
          `A change of alwaysStrict adds or removes "use strict" in these files, which are no modules: ${[...switchedScripts].join(', ')}.`,
        ]
      : []),
    ...(names.length > 0
      ? [
          `Review by hand what else has changed, because it is no source of any program: ${names.slice(0, MAX_UNCOMPARED_SHOWN).join(', ')}${names.length > MAX_UNCOMPARED_SHOWN ? ` and ${names.length - MAX_UNCOMPARED_SHOWN} more` : ''}.`,
        ]
      : []),
  ];
  return {
    ...verdict,
    success: verdict.success && failures.length === 0,
    failures: [...verdict.failures, ...failures.map(toPrintable)],
    notes: [...verdict.notes, ...notes.map(toPrintable)],
  };
}

async function emitBeforeAndAfter(
  request: ProgramRequest,
  oldTexts: Overlay,
  only: readonly string[] | undefined,
  compilers: CompilerPool,
): Promise<[EmitHashesByFile, EmitHashesByFile]> {
  const client = compilers.take({ request });
  try {
    const before = await client.emit(oldTexts, only);
    // `emit` also returns each file whose decorator metadata depends on other files. That may be so
    // in one version only, so the other version has to emit that file too.
    const after = await client.emit({}, only && [...only, ...Object.keys(before)]);
    const missing = only ? Object.keys(after).filter((file) => !(file in before)) : [];
    return [
      { ...before, ...(missing.length > 0 && (await client.emit(oldTexts, missing))) },
      after,
    ];
  } finally {
    await compilers.release(client);
  }
}

/** Lists the files whose JavaScript differs. A file that has none may come and go. */
function listDifferences(
  before: EmitHashesByFile,
  after: EmitHashesByFile,
  changes: readonly ChangedFile[],
): string[] {
  const changed = new Map(changes.map((change) => [change.file, change]));
  // An added file is on disk while the old code is compiled, so the old program may include it.
  const isAdded = (file: string): boolean =>
    changed.has(file) && changed.get(file)?.oldText === undefined;
  return Object.entries({ ...before, ...after })
    .filter(
      ([file]) =>
        ((isAdded(file) ? undefined : before[file]?.code) ?? '') !== (after[file]?.code ?? ''),
    )
    .flatMap(([file, { inputs }]) => {
      const edited = inputs.filter((input) => changed.has(input));
      return edited.length > 0 ? edited : [file];
    });
}
