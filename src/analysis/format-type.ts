import * as path from 'node:path';
import type * as ts from 'typescript';
import { getRelativePath, resolvePath } from '../util/files/paths';
import { readText } from '../util/files/text';
import { parseJsonObject } from '../util/json/parse';
import { getObjectAt, getStringAt } from '../util/json/value';
import type { Ts } from '../ngtsc/toolchain';

/** Returns the module specifier with which `file` can import a package or a source file. */
export function getModuleSpecifier(file: string, target: string): string {
  // Captures the package name after the last `node_modules`, without any `@types/` prefix.
  const [folder, name] = /.*\/node_modules\/(?:@types\/)?((?:@[^/]+\/)?[^/]+)/.exec(target) ?? [];
  if (folder !== undefined && name !== undefined) {
    return path.posix.join(name, findExportSubpath(folder, target));
  }
  if (!path.isAbsolute(target)) {
    return target;
  }
  const relative = getRelativePath(path.dirname(file), target).replace(
    /(\/index)?(\.d)?(\.tsx?)?$/,
    '',
  );
  return relative.startsWith('.') ? relative : `./${relative}`;
}

/**
 * Returns the subpath in a package's `exports`, such as `./drag-drop`, whose `types` is the given
 * file. Returns `.` if there is none.
 */
function findExportSubpath(folder: string, file: string): string {
  const getPathStem = (name: string): string =>
    resolvePath(folder, name).replace(/(\/index)?(\.d\.ts)?$/, '');
  const entries = Object.entries(
    getObjectAt(parseJsonObject(readText(`${folder}/package.json`) ?? '', folder), 'exports'),
  );
  return (
    entries.find(
      ([, target]) => getPathStem(getStringAt(target, 'types') ?? '/') === getPathStem(file),
    )?.[0] ?? '.'
  );
}

/**
 * Formats a type as source code that is valid at `place`. A name that is not imported there is
 * written as `import('…').Name`.
 */
export function formatTypeAt(
  ts: Ts,
  checker: ts.TypeChecker,
  type: ts.Type,
  place: ts.Node,
): string {
  const { NoTruncation, UseFullyQualifiedType, UseSingleQuotesForStringLiteralType } =
    ts.TypeFormatFlags;
  const hasStringLiteral = (type.isUnion() ? type.types : [type]).some((part) =>
    part.isStringLiteral(),
  );
  // Widen literals other than strings: one outlet that passes `0` or `true` does not rule out other
  // values.
  const widenedType = hasStringLiteral ? type : checker.getBaseTypeOfLiteralType(type);
  return checker
    .typeToString(
      widenedType,
      place,
      NoTruncation | UseFullyQualifiedType | UseSingleQuotesForStringLiteralType,
    )
    .replace(
      /import\((["'])(.*?)\1(?:, \{.*?\}\s*\})?\)/g,
      (_match, _quote, target: string) =>
        `import('${getModuleSpecifier(place.getSourceFile().fileName, target)}')`,
    );
}
