import { createRequire } from 'node:module';
import * as path from 'node:path';
import coerce from 'semver/functions/coerce';
import gte from 'semver/functions/gte';
import { readText } from '../util/files/text';
import { parseJsonObject } from '../util/json/parse';
import { getStringAt } from '../util/json/value';
import { UserError } from '../util/user-error';

export const OLDEST_ANGULAR = 15;
export const NEWEST_ANGULAR = 22;
/** TypeScript 7 is a native program without the JavaScript API that the checks use. */
const NEWEST_TYPESCRIPT = 6;

/** The versions of the workspace's own compilers. */
export interface Versions {
  readonly angular: string;
  readonly typescript: string;
}

/** Whether `version` is `minimum` (`22` or `22.3`) or later. A prerelease counts as its release. */
export function isAtLeast(version: string, minimum: string): boolean {
  return gte(coerce(version) ?? '0.0.0', coerce(minimum) ?? '0.0.0');
}

/** Finds the package.json of an installed package, resolved from `directory`. */
export function findPackage(name: string, directory: string): string | undefined {
  try {
    return createRequire(path.join(directory, 'index.js')).resolve(`${name}/package.json`);
  } catch {
    return undefined;
  }
}

/** Finds the package.json files of Angular's compiler and of the TypeScript that it loads. */
export function findCompilers(directory: string): Record<keyof Versions, string> {
  const find = (name: string, from: string): string => {
    const manifest = findPackage(name, from);
    if (!manifest) {
      throw new UserError(
        'package.json',
        `${name} is not installed.`,
        `Install the workspace's packages; ${name} must be one of them.`,
      );
    }
    return manifest;
  };
  const angular = find('@angular/compiler-cli', directory);
  return { angular, typescript: find('typescript', path.dirname(angular)) };
}

export function readPackageVersion(manifest: string): string {
  return getStringAt(parseJsonObject(readText(manifest) ?? '', manifest), 'version') ?? '0.0.0';
}

/** Reads the installed versions without loading a compiler. Throws if either is unsupported. */
export function readInstalledVersions(directory: string): Versions {
  const manifests = findCompilers(directory);
  const angular = readPackageVersion(manifests.angular);
  if (!isAtLeast(angular, `${OLDEST_ANGULAR}`)) {
    throw new UserError(
      'package.json',
      `Angular ${angular} is installed, and ng-strict needs ${OLDEST_ANGULAR} or later.`,
      'Upgrade with `ng update @angular/core @angular/cli`, one major version at a time.',
    );
  }
  const typescript = readPackageVersion(manifests.typescript);
  if (isAtLeast(typescript, `${NEWEST_TYPESCRIPT + 1}`)) {
    throw new UserError(
      'package.json',
      `TypeScript ${typescript} is installed. ng-strict needs the compiler API of TypeScript ${NEWEST_TYPESCRIPT} or earlier, which this version no longer has.`,
      `Install the TypeScript ${NEWEST_TYPESCRIPT} or earlier that your Angular supports, or update ng-strict.`,
    );
  }
  return { angular, typescript };
}

/** Returns a warning if Angular is newer than every version that this release was tested with. */
export function getUntestedVersionWarning({ angular }: Versions): string | undefined {
  return isAtLeast(angular, `${NEWEST_ANGULAR + 1}`)
    ? `This ng-strict was tested with Angular ${OLDEST_ANGULAR} to ${NEWEST_ANGULAR}, not ` +
        `${angular}. Trying anyway; update ng-strict if something fails.`
    : undefined;
}

/** Returns the folder of ng-strict's own compiled code. */
export function getNgStrictFolder(): string {
  return path.resolve(__dirname, '../..');
}

/** Returns the version of ng-strict itself. */
export function readNgStrictVersion(): string {
  return readPackageVersion(path.join(getNgStrictFolder(), '../package.json'));
}

/** Returns a hash of ng-strict's compiled code. Two installs from git can have the same version. */
export function readNgStrictBuildId(): string {
  return readText(path.join(getNgStrictFolder(), 'build-id.txt')) ?? readNgStrictVersion();
}
