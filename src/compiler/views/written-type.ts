import * as path from 'node:path';
import type * as ts from 'typescript';
import { relativePath } from '../../files/paths';
import type { Ts } from '../toolchain';

/** How `file` imports a package or a source file. */
export function specifierFor(file: string, target: string): string {
  const inPackage = /.*\/node_modules\/(?:@types\/)?((?:@[^/]+\/)?[^/]+)/.exec(target)?.[1];
  if (inPackage !== undefined || !path.isAbsolute(target)) {
    return inPackage ?? target;
  }
  const relative = relativePath(path.dirname(file), target).replace(
    /(\/index)?(\.d)?(\.tsx?)?$/,
    '',
  );
  return relative.startsWith('.') ? relative : `./${relative}`;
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
