import type * as ts from 'typescript';
import type { Host } from '../ngtsc/host';
import { type Compilation, resolvedImports } from '../ngtsc/private-api';
import { decoratedClasses, isGlobalFile } from '../ngtsc/syntax';
import { isInNodeModules } from '../util/files/paths';
import { type EffectSummary, outlineOf } from './outline';
import type { FileRecord } from './snapshot';

type Links = Omit<FileRecord, 'findings' | 'suppressions' | 'facts'>;

const UNLINKED = { imports: {}, outline: undefined, isGlobal: false, resources: [], owners: [] };

/**
 * How a file stands to the others.
 *
 * @param isKept Whether a later run may use it. If not, the costly parts are left out.
 */
export function recordOf(
  program: Compilation,
  host: Host,
  file: ts.SourceFile,
  isKept: boolean,
  effectsOf: EffectSummary | undefined,
): Links {
  const { ts } = program.toolchain;
  const tsProgram = program.original;
  const imports = isKept ? resolvedImports(tsProgram, file) : undefined;
  const isSource = !file.isDeclarationFile;
  if (!imports || tsProgram.isSourceFileDefaultLibrary(file)) {
    return { ...UNLINKED, isSource };
  }
  const resources = [...(host.resources.get(file.fileName) ?? [])];
  const templates = resources.map((name) => host.readResource(name));
  const isOwn = /\.[cm]?tsx?$/.test(file.fileName) && !isInNodeModules(file.fileName);
  return {
    imports,
    outline: isOwn ? outlineOf(ts, file, templates, effectsOf) : undefined,
    isGlobal: isGlobalFile(ts, file),
    isSource,
    resources,
    owners: decoratedClasses(ts, file).flatMap(
      (declaration) => program.ngModuleOf(declaration)?.getSourceFile().fileName ?? [],
    ),
  };
}
