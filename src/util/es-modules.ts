import { pathToFileURL } from 'node:url';
import { getErrorCode } from './user-error';

const imported = new Map<string, { readonly exports: unknown } | { readonly error: unknown }>();

// eslint-disable-next-line @typescript-eslint/no-implied-eval -- TypeScript would make it a `require`.
const importModule = new Function('url', 'return import(url)') as (url: string) => Promise<unknown>;

/** Whether `require` refused a module that only `import()` can load. */
export function needsImport(error: unknown): boolean {
  return ['ERR_REQUIRE_ESM', 'ERR_REQUIRE_ASYNC_MODULE'].includes(getErrorCode(error) ?? '');
}

/**
 * Imports a module that `require` cannot load, so that {@link requireModule} can return it. That is
 * any ES module before Node.js 20.19, and one with a top-level `await` in every version.
 * It never throws: `requireModule` reports whatever is wrong with the module.
 */
export async function preloadModule(load: NodeJS.Require, specifier: string): Promise<void> {
  try {
    requireModule(load, specifier);
  } catch (error) {
    if (needsImport(error)) {
      const file = load.resolve(specifier);
      const outcome = await importModule(pathToFileURL(file).href).then(
        (exports: unknown) => ({ exports }),
        (cause: unknown) => ({ error: cause }),
      );
      imported.set(file, outcome);
    }
  }
}

/** Loads a CommonJS or an ES module. Await {@link preloadModule} first, unless it is CommonJS. */
export function requireModule(load: NodeJS.Require, specifier: string): unknown {
  const file = load.resolve(specifier);
  const outcome = imported.get(file);
  if (outcome && 'error' in outcome) {
    throw outcome.error;
  }
  return outcome ? outcome.exports : load(file);
}
