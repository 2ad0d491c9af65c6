import { createRequire } from 'node:module';
import * as path from 'node:path';
import { walkUpFolders, getRelativePath, resolvePath, toPosix } from '../util/files/paths';
import { type ReadText, readText } from '../util/files/text';
import { parseJsonObject } from '../util/json/parse';
import {
  isObject,
  type JsonObject,
  type JsonValue,
  getStringAt,
  getValueAt,
} from '../util/json/value';
import { UserError } from '../util/user-error';

/** One tsconfig file as written. */
export interface TsConfigFile {
  /** The absolute path. */
  readonly path: string;
  /** The path relative to the workspace. */
  readonly name: string;
  readonly text: string;
  readonly json: JsonObject;
}

/**
 * A tsconfig and all the files that it extends. Later files override earlier ones, so the tsconfig
 * itself is last.
 */
export type TsConfigChain = readonly TsConfigFile[];

/** A setting's value, and the tsconfig that sets it. */
export interface TsConfigSetting {
  readonly value: JsonValue;
  readonly file: TsConfigFile;
}

const SECTIONS = ['compilerOptions', 'angularCompilerOptions', 'ngStrictOptions'];
const MAX_FILES = 200;

/** Reads a tsconfig and the files that it extends. Throws a `UserError` if any is invalid. */
export function readTsConfigChain(
  root: string,
  tsConfig: string,
  read: ReadText = readText,
): TsConfigChain {
  const chain: TsConfigFile[] = [];
  const visit = (file: string, extenders: readonly string[]): void => {
    const name = getRelativePath(root, file);
    if (extenders.includes(name)) {
      throw new UserError(
        extenders.at(-1) ?? name,
        `"extends" goes round in a circle: ${[...extenders, name].join(' → ')}.`,
        'Remove one of these "extends" entries.',
      );
    }
    if (chain.length + extenders.length >= MAX_FILES) {
      throw new UserError(
        extenders[0] ?? name,
        `"extends" leads to more than ${MAX_FILES} files.`,
        'Flatten the chain.',
      );
    }
    const text = read(file);
    if (text === undefined) {
      throw new UserError(
        name,
        'there is no such tsconfig file.',
        'Correct the path, or run `ng add ng-strict` to create the strict tsconfig.',
      );
    }
    const json = parseJsonObject(text, name);
    for (const section of SECTIONS) {
      if (!isObject(json[section] ?? {})) {
        throw new UserError(name, `"${section}" is not an object.`, 'Enclose its options in { }.');
      }
    }
    for (const specifier of readExtends(json, name)) {
      const base = resolveExtends(specifier, file, read);
      if (!base) {
        throw new UserError(
          name,
          `it extends "${specifier}", which does not exist.`,
          'Correct the path, or install the package that it names.',
        );
      }
      visit(base, [...extenders, name]);
    }
    chain.push({ path: file, name, text, json });
  };
  visit(resolvePath(root, tsConfig), []);
  return chain;
}

/** Finds the effective setting at a path of keys, such as `'compilerOptions', 'strict'`. */
export function findEffectiveSetting(
  chain: TsConfigChain,
  ...keys: readonly string[]
): TsConfigSetting | undefined {
  const file = chain.findLast(({ json }) => getValueAt(json, ...keys) !== undefined);
  return file && { file, value: getValueAt(file.json, ...keys) ?? null };
}

function readExtends(json: JsonObject, name: string): string[] {
  const specifiers = [json['extends'] ?? []].flat();
  if (!specifiers.every((item): item is string => typeof item === 'string' && item !== '')) {
    throw new UserError(
      name,
      '"extends" is neither a path nor a list of paths.',
      'Write it as "extends": "./tsconfig.json".',
    );
  }
  return specifiers;
}

function resolveExtends(specifier: string, from: string, read: ReadText): string | undefined {
  const findFirstFile = (...files: string[]): string | undefined =>
    files.find((file) => read(file) !== undefined);
  if (/^\.\.?(\/|$)/.test(toPosix(specifier)) || path.isAbsolute(specifier)) {
    const file = resolvePath(path.dirname(from), specifier);
    return findFirstFile(file, `${file}.json`);
  }
  try {
    // This honours the package's `exports`.
    const file = createRequire(from).resolve(specifier);
    if (file.endsWith('.json')) {
      return toPosix(file);
    }
  } catch {
    // The loop below still searches a package that has no entry point.
  }
  for (const directory of walkUpFolders(path.dirname(from))) {
    const base = resolvePath(directory, 'node_modules', specifier);
    const manifest = parseJsonObject(read(`${base}/package.json`) ?? '', `${base}/package.json`);
    const main = resolvePath(base, getStringAt(manifest, 'tsconfig') ?? 'tsconfig.json');
    const file = findFirstFile(base, `${base}.json`, main);
    if (file) {
      return file;
    }
  }
  return undefined;
}
