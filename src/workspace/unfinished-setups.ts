import { readInstalledVersions } from '../config/versions';
import { resolvePath } from '../util/files/paths';
import { readText } from '../util/files/text';
import { parseJsonObject } from '../util/json/parse';
import { getObjectAt } from '../util/json/value';
import { formatQuotedList } from '../util/words';
import { formatTargetName, listOptionLayers } from './configurations';
import { findStandInAdditions, isStandInOutdated } from './stand-ins';
import { listAllTargets, STAND_IN_SUFFIX, type TargetEntry, type Workspace } from './workspace';

export const STOCK_COMMAND = 'npx ng-strict stock';

/**
 * The packages whose schematics refuse a wrapped build. Any option of `signs` in a target shows
 * that the schematic has run.
 */
const PACKAGES_NEEDING_STOCK_BUILDER = [
  {
    name: '@angular/ssr',
    signs: ['server', 'ssr', 'serverTarget'],
    command: 'ng add @angular/ssr',
  },
  {
    name: '@angular/service-worker',
    signs: ['serviceWorker'],
    command: 'ng generate service-worker',
  },
  { name: '@angular/pwa', signs: ['serviceWorker'], command: 'ng add @angular/pwa' },
];

/**
 * Lists a warning for each setup that another package's schematic could not finish because the
 * build is wrapped. Each warning includes the command that finishes the setup.
 */
export function listUnfinishedSetups(
  root: string,
  workspace: Workspace,
  build: TargetEntry,
): string[] {
  const manifest = parseJsonObject(
    readText(resolvePath(root, 'package.json')) ?? '',
    'package.json',
  );
  const layers = listAllTargets(workspace).flatMap(listOptionLayers);
  const packageWarnings = PACKAGES_NEEDING_STOCK_BUILDER.filter(
    ({ name, signs }) =>
      ['dependencies', 'devDependencies'].some((key) => name in getObjectAt(manifest, key)) &&
      !layers.some((layer) => signs.some((sign) => sign in layer)),
  ).map(
    ({ name, command }) =>
      `${name} is installed and not set up: its schematic refuses a wrapped build. Run: ${STOCK_COMMAND} -- ${command}`,
  );
  // `nx init` writes the default `outputPath` into each target that has Angular's builder.
  const additions = findStandInAdditions(build).filter(
    ({ key }) => key !== 'outputPath' || workspace.file.endsWith('angular.json'),
  );
  const standIn = formatTargetName(build) + STAND_IN_SUFFIX;
  const standInWarning = JSON.stringify(additions).includes('@angular/localize')
    ? `@angular/localize is not set up: its schematic passed over the wrapped build. Run: ${STOCK_COMMAND} -- ng add @angular/localize`
    : additions.length > 0
      ? `A schematic has set ${formatQuotedList(additions.map(({ key }) => key))} on ${standIn}, which is never run. To move that to the build, run: ${STOCK_COMMAND}`
      : isStandInOutdated(build) &&
        `${standIn} names other files than the build does, so \`ng update\` would miss some. Run: ${STOCK_COMMAND}`;
  return [...packageWarnings, ...(standInWarning ? [standInWarning] : [])];
}

/** Returns the advice to print when a wrapped builder rejects its options. */
export function formatMigrationAdvice(root: string): string {
  const major = parseInt(readInstalledVersions(root).angular);
  return `If you have just run \`ng update\`, a migration may have passed over this wrapped target. Run: ${STOCK_COMMAND} -- ng update @angular/cli --migrate-only --from ${major - 1} --to ${major}`;
}
