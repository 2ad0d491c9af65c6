import type * as ts from 'typescript';

/** The result of resolving an import. Before TypeScript 5, it is the resolved module itself. */
type Resolution = {
  readonly resolvedModule?: ts.ResolvedModule;
  readonly resolvedFileName?: string;
};

type VisitResolution = (
  resolution: Resolution | undefined,
  specifier: string,
  mode: ts.ResolutionMode,
) => void;

/** The internal members of a program and a source file that hold module resolutions. */
interface ModuleResolutionInternals {
  forEachResolvedModule?: (visit: VisitResolution, file: ts.SourceFile) => void;
  /** The resolutions of a source file. From TypeScript 5.3 on, the program holds them instead. */
  resolvedModules?: {
    forEach(visit: VisitResolution): void;
  };
}
const asInternal = (owner: object): ModuleResolutionInternals => owner;

/**
 * Maps each module specifier of a file to the files that it resolves to. There can be two, one for
 * `import` and one for `require`. Returns undefined if this TypeScript does not expose them.
 */
export function getResolvedImports(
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
  const { forEachResolvedModule } = asInternal(program);
  const { resolvedModules } = asInternal(file);
  forEachResolvedModule?.(add, file);
  resolvedModules?.forEach(add);
  return forEachResolvedModule || 'resolvedModules' in file ? imports : undefined;
}

/** A specifier, and whether it is resolved as an `import` or as a `require`. */
export type ModuleRequest = readonly [specifier: string, mode?: NonNullable<ts.ResolutionMode>];

/** Lists every module specifier that a file requested, whether or not it was resolved. */
export function listModuleRequests(program: ts.Program, file: ts.SourceFile): ModuleRequest[] {
  const requests: ModuleRequest[] = [];
  const add: VisitResolution = (_resolution, specifier, mode) =>
    void requests.push(mode === undefined ? [specifier] : [specifier, mode]);
  asInternal(program).forEachResolvedModule?.(add, file);
  asInternal(file).resolvedModules?.forEach(add);
  return requests;
}
