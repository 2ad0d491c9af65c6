import type * as ts from 'typescript';
import type { FileRecord } from './snapshot';
import { isInNodeModules } from '../util/files/paths';
import type { Host } from '../ngtsc/host';
import { outlineOf } from './outline';
import { resolvedImports } from '../ngtsc/resolutions';
import { decoratedClasses, isGlobalFile } from '../ngtsc/syntax';
import type { NgtscProgram, Ts } from '../ngtsc/toolchain';

type Links = Omit<FileRecord, 'findings' | 'suppressions' | 'facts'>;

/**
 * How a file stands to the others.
 *
 * @param isKept Whether a later run may use it. If not, the costly parts are left out.
 */
export function recordOf(
  ts: Ts,
  program: NgtscProgram,
  host: Host,
  file: ts.SourceFile,
  isKept: boolean,
  hasDroppable: boolean,
): Links {
  const tsProgram = program.getTsProgram();
  const imports = isKept ? resolvedImports(tsProgram, file) : undefined;
  const isSource = !file.isDeclarationFile;
  if (!imports || tsProgram.isSourceFileDefaultLibrary(file)) {
    return {
      imports: {},
      outline: undefined,
      isGlobal: false,
      isSource,
      resources: [],
      owners: [],
    };
  }
  const resources = [...(host.resources.get(file.fileName) ?? [])];
  const templates = program.compiler.getTemplateTypeChecker();
  const isOwn = /\.[cm]?tsx?$/.test(file.fileName) && !isInNodeModules(file.fileName);
  return {
    imports,
    outline: isOwn
      ? outlineOf(
          ts,
          file,
          resources.map((name) => host.readResource(name)),
          hasDroppable,
        )
      : undefined,
    isGlobal: isGlobalFile(ts, file),
    isSource,
    resources,
    owners: decoratedClasses(ts, file).flatMap(
      (declaration) => templates.getOwningNgModule(declaration)?.getSourceFile().fileName ?? [],
    ),
  };
}
