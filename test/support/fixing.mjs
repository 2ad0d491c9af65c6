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

export async function expectFix(files, flags = '') {
  const workspace = new Workspace({ ...CONFIGS, ...sides(files, 1) });
  const { output } = await workspace.run(FIX + flags);
  for (const [file, text] of Object.entries(sides(files, 2))) {
    expect(workspace.read(file).split('\n'))
      .withContext(file)
      .toEqual((file.endsWith('.ts') ? forMajor(text) : text).split('\n'));
  }
  return Object.assign(workspace, { output });
}

/** Without the cache, which would remember that there is nothing. */
export async function expectNothingLeft(workspace) {
  const before = workspace.snapshot();
  expect((await workspace.run(`${FIX} --no-cache`)).output).toContain('There is nothing to fix');
  expect(workspace.snapshot()).toEqual(before);
}
