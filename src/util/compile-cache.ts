import Module from 'node:module';

interface CompileCache {
  enableCompileCache?(folder: string): unknown;
  flushCompileCache?(): void;
}

/**
 * Has Node.js keep the compiled code of what this thread loads from now on, where it can (22.10).
 *
 * @returns What writes that code, since a worker is ended before it would do so itself.
 */
export function cacheCompiledCode(folder: string): () => void {
  const api = Module as CompileCache;
  api.enableCompileCache?.(folder);
  return () => api.flushCompileCache?.();
}
