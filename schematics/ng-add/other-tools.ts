import * as path from 'node:path';
import { findPackage, getNgStrictFolder } from '../../src/config/versions';
import { readText } from '../../src/util/files/text';
import { parseJsonObject } from '../../src/util/json/parse';
import {
  getArrayAt,
  getObjectAt,
  getStringAt,
  getValueAt,
  type JsonObject,
} from '../../src/util/json/value';
import type { ProjectFiles } from '../../src/workspace/project-files';
import { BUILD_BUILDER, getBuilder } from '../../src/workspace/unwrap';
import {
  listProjectTargets,
  type TargetEntry,
  type Workspace,
} from '../../src/workspace/workspace';
import { chooseWrapper, findClashingOption } from '../../src/workspace/wrap';

/** Returns why another tool would stop working if a build were wrapped, if one would. */
export function findReasonNotToWrap(
  files: ProjectFiles,
  workspace: Workspace,
  build: TargetEntry,
): string | undefined {
  const firebase = findFirebaseAdapter(files);
  if (firebase) {
    return `${firebase} accepts only Angular's own builders`;
  }
  if (build.name !== 'build') {
    return `the "build" target runs the builder of "${build.name}" itself`;
  }
  const clash = findClashingOption(build, BUILD_BUILDER);
  if (clash) {
    return `the builder has an option "${clash}", as ours has`;
  }
  for (const target of listProjectTargets(workspace, build.project)) {
    const wrapper = target.name === build.name ? BUILD_BUILDER : chooseWrapper(target);
    const flag = wrapper && findUnknownFlag(files.root, getBuilder(target), wrapper);
    if (flag) {
      return `${getBuilder(target)} would lose its command-line option "${flag}"`;
    }
  }
  return undefined;
}

/** Names the Firebase tool that builds this workspace. Hosting a folder of files needs none. */
function findFirebaseAdapter(files: ProjectFiles): string | undefined {
  const readIfThere = (file: string): JsonObject =>
    files.exists(file) ? files.readJson(file) : {};
  const manifest = readIfThere('package.json');
  const isDeclared = (name: string): boolean =>
    ['dependencies', 'devDependencies'].some((key) => name in getObjectAt(manifest, key));
  const config = readIfThere('firebase.json');
  const sites = [config['hosting'] ?? []].flat();
  if (
    isDeclared('@apphosting/adapter-angular') ||
    files.exists('apphosting.yaml') ||
    'apphosting' in config
  ) {
    return 'Firebase App Hosting';
  }
  return sites.some((site) => getStringAt(site, 'source') !== undefined) ||
    (isDeclared('firebase-tools') && !files.exists('firebase.json'))
    ? '`firebase deploy`'
    : undefined;
}

/**
 * Finds a flag of a third-party builder that our wrapper does not offer. The CLI reads the flags
 * from the schema file of the target's builder, and refuses any other.
 */
function findUnknownFlag(root: string, builder: string, wrapper: string): string | undefined {
  if (/^(@angular(-devkit)?\/|ng-strict:)/.test(builder)) {
    return undefined;
  }
  const ours = readSchema(path.join(getNgStrictFolder(), '../package.json'), wrapper);
  const offered = getObjectAt(getArrayAt(ours, 'anyOf')[0], 'properties');
  const [packageName = ''] = builder.split(':');
  const manifest = packageName.startsWith('.')
    ? path.join(root, packageName, 'package.json')
    : findPackage(packageName, root);
  const theirs = getObjectAt(manifest && readSchema(manifest, builder), 'properties');
  return Object.keys(theirs).find(
    (key) => !(key in offered) && getValueAt(theirs, key, 'type') !== 'object',
  );
}

function readSchema(manifest: string, builder: string): JsonObject {
  const read = (file: string): JsonObject => parseJsonObject(readText(file) ?? '{}', file);
  const resolveBeside = (file: string, name = 'missing.json'): string =>
    path.join(path.dirname(file), name);
  const list = resolveBeside(manifest, getStringAt(read(manifest), 'builders'));
  const name = builder.slice(builder.lastIndexOf(':') + 1);
  return read(resolveBeside(list, getStringAt(read(list), 'builders', name, 'schema')));
}
