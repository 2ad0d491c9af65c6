import { installedVersions } from '../config/versions';
import { resolvePath } from '../util/files/paths';
import { readText } from '../util/files/text';
import { parseJsonObject } from '../util/json/parse';
import { objectAt } from '../util/json/value';
import { quotedList } from '../util/words';
import { labelOf, layersOf } from './configurations';
import { additionsTo, isOutdated } from './stand-ins';
import { BUILD, builderOf } from './unwrap';
import { allTargets, STAND_IN, type TargetEntry, type Workspace } from './workspace';

const STOCK = 'npx ng-strict stock';

/**
 * The packages whose schematics refuse a wrapped build. Any option of `signs` in a target shows
 * that the schematic has run.
 */
const NEEDS_STOCK = [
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
export function unfinishedSetUps(root: string, workspace: Workspace, build: TargetEntry): string[] {
  if (builderOf(build) !== BUILD) {
    return [];
  }
  const manifest = parseJsonObject(
    readText(resolvePath(root, 'package.json')) ?? '',
    'package.json',
  );
  const layers = allTargets(workspace).flatMap(layersOf);
  const refused = NEEDS_STOCK.filter(
    ({ name, signs }) =>
      ['dependencies', 'devDependencies'].some((key) => name in objectAt(manifest, key)) &&
      !layers.some((layer) => signs.some((sign) => sign in layer)),
  ).map(
    ({ name, command }) =>
      `${name} is installed and not set up: its schematic refuses a wrapped build. Run: ${STOCK} -- ${command}`,
  );
  const additions = additionsTo(build);
  const standIn = labelOf(build) + STAND_IN;
  const missed = JSON.stringify(additions).includes('@angular/localize')
    ? `@angular/localize is not set up: its schematic passed over the wrapped build. Run: ${STOCK} -- ng add @angular/localize`
    : additions.length > 0
      ? `A schematic has set ${quotedList(additions.map(({ key }) => key))} on ${standIn}, which is never run. To move that to the build, run: ${STOCK}`
      : isOutdated(build) &&
        `${standIn} names other files than the build does, so \`ng update\` would miss some. Run: ${STOCK}`;
  return [...refused, ...(missed ? [missed] : [])];
}

/** Returns the advice to print when a wrapped builder rejects its options. */
export function migrationAdvice(root: string): string {
  const major = parseInt(installedVersions(root).angular);
  return `If you have just run \`ng update\`, a migration may have passed over this wrapped target. Run: ${STOCK} -- ng update @angular/cli --migrate-only --from ${major - 1} --to ${major}`;
}
