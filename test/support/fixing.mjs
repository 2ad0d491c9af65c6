import { CompilerPool } from '../../dist/src/engine/compiler-pool.js';
import { fixAndJudge } from '../../dist/src/gate/fix/fix-and-judge.js';
import { normalizeGateOptions } from '../../dist/src/gate/options.js';
import { createProgramRequest } from '../../dist/src/workspace/program-request.js';
import { tsconfig } from './fixtures.mjs';
import { forMajor, Workspace } from './workspace.mjs';

const FLAGS = {
  strict: true,
  noImplicitOverride: true,
  noImplicitReturns: true,
  noPropertyAccessFromIndexSignature: true,
};
export const CONFIGS = {
  'tsconfig.json': {
    extends: './loose.json',
    compilerOptions: FLAGS,
    angularCompilerOptions: { strictTemplates: true },
  },
  'loose.json': tsconfig({ strict: false }, { strictTemplates: false }),
};
export const FIX = 'ng-strict check -p . --fix';

/** In these texts, `«a¦b»` is `a` before the fix and `b` after it. */
export const side = (text, index) =>
  text.replace(/«([^¦»]*)¦([^»]*)»/g, (...match) => match[index]);
export const sides = (files, index) =>
  Object.fromEntries(Object.entries(files).map(([file, text]) => [file, side(text, index)]));

/** The specs share their worker threads, because each new thread loads the compilers again. */
const pool = new CompilerPool({}, { maxIdleHeapMb: Infinity });

/** Does what `--fix` does, in this process, and returns the notes that the command would print. */
export async function fix(workspace, settings = {}, onStep = () => {}) {
  const request = createProgramRequest(workspace.root, 'tsconfig.json');
  const options = normalizeGateOptions(request, { fix: true, ...settings });
  const host = { compilers: pool, isCancelled: () => false, onStep };
  return (await fixAndJudge(options, options.fix, host)).notes.join('\n');
}

export async function expectFix(files, settings = {}) {
  const workspace = new Workspace({ ...CONFIGS, ...sides(files, 1) });
  const steps = [];
  const output = await fix(workspace, settings, (step) => steps.push(step));
  for (const [file, text] of Object.entries(sides(files, 2))) {
    expect(workspace.read(file).split('\n'))
      .withContext(file)
      .toEqual((file.endsWith('.ts') ? forMajor(text) : text).split('\n'));
  }
  return Object.assign(workspace, { output, steps });
}

/** Without the cache, which would remember that there is nothing. */
export async function expectNothingLeft(workspace) {
  const before = workspace.snapshot();
  expect(await fix(workspace, { cache: false })).toContain('There is nothing to fix');
  expect(workspace.snapshot()).toEqual(before);
}
