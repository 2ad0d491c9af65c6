import { pathToFileURL } from 'node:url';
import { codeOf } from './user-error';

const imported = new Map<string, { readonly exports: unknown } | { readonly error: unknown }>();

// eslint-disable-next-line @typescript-eslint/no-implied-eval -- TypeScript would make it a `require`.
const importModule = new Function('url', 'return import(url)') as (url: string) => Promise<unknown>;

/** An ES module that this Node.js cannot `require`, and that has not been imported yet. */
export class NotImportedError extends Error {
  constructor(readonly file: string) {
    super(
      `This Node.js can load ${file} only with import(). In a test, await loadCompilers() of ng-strict/testing first.`,
    );
  }
}

/** Loads a module of either kind. Call it inside {@link withModules}, for Node.js before 20.19. */
export function requireModule(load: NodeJS.Require, specifier: string): unknown {
  const file = load.resolve(specifier);
  const known = imported.get(file);
  if (known && 'error' in known) {
    throw known.error;
  }
  try {
    return known ? known.exports : load(file);
  } catch (error) {
    const isAsync = ['ERR_REQUIRE_ESM', 'ERR_REQUIRE_ASYNC_MODULE'].includes(codeOf(error) ?? '');
    throw isAsync ? new NotImportedError(file) : error;
  }
}

/** Runs an action again after each ES module that it lacks has been imported. */
export async function withModules<T>(action: () => T): Promise<T> {
  for (;;) {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof NotImportedError)) {
        throw error;
      }
      imported.set(
        error.file,
        await importModule(pathToFileURL(error.file).href).then(
          (exports: unknown) => ({ exports }),
          (cause: unknown) => ({ error: cause }),
        ),
      );
    }
  }
}
