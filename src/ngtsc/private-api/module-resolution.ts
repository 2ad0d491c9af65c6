import type * as ts from 'typescript';

/** Before TypeScript 5, it is the module itself. */
type Resolution = {
  readonly resolvedModule?: ts.ResolvedModule;
  readonly resolvedFileName?: string;
};

type VisitResolution = (
  resolution: Resolution | undefined,
  specifier: string,
  mode: ts.ResolutionMode,
) => void;

interface Hidden {
  forEachResolvedModule?: (visit: VisitResolution, file: ts.SourceFile) => void;
  /** Before TypeScript 5.3, a file holds them. */
  resolvedModules?: {
    forEach(visit: VisitResolution): void;
  };
}
const hidden = (owner: object): Hidden => owner;

/**
 * From each specifier to its file, or `undefined` where this TypeScript does not tell. `import`
 * and `require` can take one specifier to two files.
 */
export function resolvedImports(
  program: ts.Program,
  file: ts.SourceFile,
): Record<string, string[]> | undefined {
  const imports = Object.create(null) as Record<string, string[]>;
  const add = (resolution: Resolution | undefined, specifier: string): void => {
    const target = (resolution?.resolvedModule ?? resolution)?.resolvedFileName;
    if (target) {
      (imports[specifier] ??= []).push(target);
    }
  };
  const { forEachResolvedModule } = hidden(program);
  const { resolvedModules } = hidden(file);
  forEachResolvedModule?.(add, file);
  resolvedModules?.forEach(add);
  return forEachResolvedModule || 'resolvedModules' in file ? imports : undefined;
}

/** A specifier, and whether it is resolved as an `import` or as a `require`. */
export type ModuleRequest = readonly [specifier: string, mode?: NonNullable<ts.ResolutionMode>];

/** All that a file has asked to have resolved, with or without success. */
export function moduleRequests(program: ts.Program, file: ts.SourceFile): ModuleRequest[] {
  const requests: ModuleRequest[] = [];
  const add: VisitResolution = (_resolution, specifier, mode) =>
    void requests.push(mode === undefined ? [specifier] : [specifier, mode]);
  hidden(program).forEachResolvedModule?.(add, file);
  hidden(file).resolvedModules?.forEach(add);
  return requests;
}
