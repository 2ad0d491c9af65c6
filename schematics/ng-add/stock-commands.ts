import { listOptionLayers } from '../../src/workspace/configurations';
import { STOCK_COMMAND } from '../../src/workspace/unfinished-setups';
import { getStockBuilder, isWrapped } from '../../src/workspace/unwrap';
import { listAllTargets, STAND_IN_SUFFIX, type Workspace } from '../../src/workspace/workspace';

/** A schematic or migration of Angular that refuses, or passes over, a wrapped target. */
interface StockOnlyCommand {
  /** Its names in `@schematics/angular`. */
  readonly schematics: readonly string[];
  readonly command: string;
  /** Matches a builder of the projects that it is for. */
  readonly builder: RegExp;
  /** Any of these options in a target shows that it has been run already. */
  readonly signs?: readonly string[];
}

const APP_BUILDER = /:(application|browser|browser-esbuild)$/;
const SERVER_SIGNS = ['server', 'ssr', 'serverTarget'];

export const STOCK_ONLY_COMMANDS: readonly StockOnlyCommand[] = [
  {
    schematics: ['use-application-builder'],
    command: 'ng update @angular/cli --name use-application-builder',
    builder: /^@angular-devkit\/build-angular:(application|browser|browser-esbuild)$/,
  },
  {
    schematics: ['use-library-builder'],
    command: 'ng update @angular/cli --name use-library-builder',
    builder: /:ng-packagr$/,
  },
  {
    schematics: ['migrate-karma-to-vitest'],
    command: 'ng update @angular/cli --name migrate-karma-to-vitest',
    builder: /:karma$/,
  },
  {
    schematics: ['ssr', 'server', 'app-shell'],
    command: 'ng add @angular/ssr',
    builder: APP_BUILDER,
    signs: SERVER_SIGNS,
  },
  {
    schematics: ['service-worker'],
    command: 'ng add @angular/pwa',
    builder: APP_BUILDER,
    signs: ['serviceWorker'],
  },
  {
    schematics: [],
    command: 'ng add @angular/localize',
    builder: APP_BUILDER,
    signs: ['localize'],
  },
  { schematics: ['web-worker'], command: 'ng generate web-worker', builder: /:unit-test$/ },
  {
    schematics: ['config'],
    command: 'ng generate config vitest',
    builder: /:unit-test$/,
    signs: ['runnerConfig'],
  },
  {
    schematics: ['vitest-browser'],
    command: 'ng add @vitest/browser-playwright',
    builder: /:unit-test$/,
    signs: ['browsers'],
  },
];

/** Names the commands that apply to this workspace and need the stock builders. */
export function formatStockOnlyCommands(workspace: Workspace): string[] {
  const targets = listAllTargets(workspace);
  const wrappedProjects = new Set(targets.filter(isWrapped).map(({ project }) => project));
  const wrapped = targets
    .filter(
      (target) => wrappedProjects.has(target.project) && !target.name.endsWith(STAND_IN_SUFFIX),
    )
    .map(getStockBuilder);
  const layers = targets.flatMap(listOptionLayers);
  const commands = STOCK_ONLY_COMMANDS.filter(
    ({ builder, signs = [] }) =>
      wrapped.some((name) => builder.test(name)) &&
      !layers.some((layer) => signs.some((sign) => sign in layer)),
  );
  return commands.length === 0
    ? []
    : [
        `These commands look for Angular's own builders. If you ever run one, put \`${STOCK_COMMAND} --\` before it:`,
        ...commands.map(({ command }) => `  ${command}`),
      ];
}
