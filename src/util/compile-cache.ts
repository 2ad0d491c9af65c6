import Module from 'node:module';

interface CompileCache {
  enableCompileCache?(folder: string): unknown;
  flushCompileCache?(): void;
}

/**
 * Turns on Node.js's compile cache (22.10 and later) for the modules that this thread loads next.
 *
 * @returns A function that writes the cache to disk. A worker is terminated before it would do so
 * itself.
 */
export function cacheCompiledCode(folder: string): () => void {
  const api = Module as CompileCache;
  api.enableCompileCache?.(folder);
  return () => api.flushCompileCache?.();
}
