import * as path from 'node:path';
import type * as ts from 'typescript';
import { relativePath, resolvePath } from '../util/files/paths';
import { readText } from '../util/files/text';
import { parseJsonObject } from '../util/json/parse';
import { objectAt, stringAt } from '../util/json/value';
import type { Ts } from '../ngtsc/toolchain';

/** How `file` imports a package or a source file. */
export function specifierFor(file: string, target: string): string {
  const [folder, name] = /.*\/node_modules\/(?:@types\/)?((?:@[^/]+\/)?[^/]+)/.exec(target) ?? [];
  if (folder !== undefined && name !== undefined) {
    return path.posix.join(name, subpathOf(folder, target));
  }
  if (!path.isAbsolute(target)) {
    return target;
  }
  const relative = relativePath(path.dirname(file), target).replace(
    /(\/index)?(\.d)?(\.tsx?)?$/,
    '',
  );
  return relative.startsWith('.') ? relative : `./${relative}`;
}

/** The entry point of a package whose types a file is, such as `./drag-drop`. */
function subpathOf(folder: string, file: string): string {
  const stem = (name: string): string =>
    resolvePath(folder, name).replace(/(\/index)?(\.d\.ts)?$/, '');
  const entries = Object.entries(
    objectAt(parseJsonObject(readText(`${folder}/package.json`) ?? '', folder), 'exports'),
  );
  return (
    entries.find(([, target]) => stem(stringAt(target, 'types') ?? '/') === stem(file))?.[0] ?? '.'
  );
}

/** A type as it could be written at `place`. A name that is not imported there gets `import()`. */
export function writtenType(
  ts: Ts,
  checker: ts.TypeChecker,
  type: ts.Type,
  place: ts.Node,
): string {
  const { NoTruncation, UseFullyQualifiedType, UseSingleQuotesForStringLiteralType } =
    ts.TypeFormatFlags;
  const isText = (type.isUnion() ? type.types : [type]).some((part) => part.isStringLiteral());
  // One outlet that passes `0` or `true` does not mean that no other value may come.
  const general = isText ? type : checker.getBaseTypeOfLiteralType(type);
  return checker
    .typeToString(
      general,
      place,
      NoTruncation | UseFullyQualifiedType | UseSingleQuotesForStringLiteralType,
    )
    .replace(
      /import\((["'])(.*?)\1(?:, \{.*?\}\s*\})?\)/g,
      (_match, _quote, target: string) =>
        `import('${specifierFor(place.getSourceFile().fileName, target)}')`,
    );
}
