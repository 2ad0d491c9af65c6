import { type JsonObject, getObjectAt, omit, getStringAt, getValueAt } from '../util/json/value';
import { UserError } from '../util/user-error';
import { formatTargetName, resolveConfigurations } from './configurations';
import { STAND_IN_SUFFIX, type TargetEntry } from './workspace';

export const BUILD_BUILDER = 'ng-strict:build';
export const CHECK_BUILDER = 'ng-strict:check';
export const SERVE_BUILDER = 'ng-strict:serve';
export const TEST_BUILDER = 'ng-strict:test';
export const EXTRACT_I18N_BUILDER = 'ng-strict:extract-i18n';

/**
 * The other names of each wrapper. A wrapper is named after the builder that it wraps, because some
 * tools read only the end of a builder's name.
 */
export const WRAPPER_ALIASES: ReadonlyMap<string, readonly string[]> = new Map([
  [
    BUILD_BUILDER,
    ['application', 'browser', 'browser-esbuild', 'server', 'app-shell', 'library', 'ng-packagr'],
  ],
  [SERVE_BUILDER, ['dev-server']],
  [TEST_BUILDER, ['unit-test', 'karma']],
]);

/** For each of our wrapper builders, the options that it does not pass to the wrapped builder. */
export const WRAPPER_OPTIONS: ReadonlyMap<string, readonly string[]> = new Map([
  [
    BUILD_BUILDER,
    [
      'wraps',
      'basedOn',
      'intendedOverrides',
      'strictTsConfig',
      'baseline',
      'failOnStaleBaseline',
      'format',
      'outputFile',
      'maxWarnings',
      'cache',
      'workers',
      'engine',
    ],
  ],
  [SERVE_BUILDER, ['wraps', 'strictCheck']],
  [TEST_BUILDER, ['wraps']],
  [EXTRACT_I18N_BUILDER, ['wraps']],
]);

/** Returns a target's builder. For a wrapper it is the general name, such as `ng-strict:build`. */
export function getBuilder(target: TargetEntry): string {
  const builder = getStringAt(target.json, 'builder') ?? '';
  const wrapper = [...WRAPPER_ALIASES].find(([, aliases]) =>
    aliases.some((alias) => builder === `ng-strict:${alias}`),
  );
  return wrapper?.[0] ?? builder;
}

/** Returns the name under which a wrapper stands in front of a builder. */
export function getWrapperName(wrapper: string, wrapped: string): string {
  const ending = wrapped.slice(wrapped.lastIndexOf(':') + 1);
  return WRAPPER_ALIASES.get(wrapper)?.includes(ending) ? `ng-strict:${ending}` : wrapper;
}

export function isWrapped(target: TargetEntry): boolean {
  return WRAPPER_OPTIONS.has(getBuilder(target));
}

/** Returns the builder that a target wraps, or the target's own builder if it is not wrapped. */
export function getStockBuilder(target: TargetEntry): string {
  if (!isWrapped(target)) {
    return getBuilder(target);
  }
  const wraps =
    getStringAt(target.json, 'options', 'wraps') ??
    (getBuilder(target) === EXTRACT_I18N_BUILDER
      ? getDefaultExtractor(target.siblings)
      : undefined);
  if (!wraps || !/^[^:]+:[^:]+$/.test(wraps) || wraps.startsWith('ng-strict:')) {
    throw new UserError(
      target.file,
      `${formatTargetName(target)} uses ${getStringAt(target.json, 'builder') ?? ''}, but its "wraps" option names no other builder.`,
      'In its "options", set "wraps" to the builder it had before, such as "@angular/build:application".',
    );
  }
  if (
    getBuilder(target) === BUILD_BUILDER &&
    getValueAt(target.json, 'options', 'basedOn') !== undefined
  ) {
    throw new UserError(
      target.file,
      `${formatTargetName(target)} has "basedOn" in its "options".`,
      'Move it into a configuration.',
    );
  }
  return applyStandInMigration(wraps, target.siblings);
}

/**
 * Returns the `@angular/build` name of a builder if the build's stand-in was migrated there. The
 * migration should move all targets off `@angular-devkit/build-angular`, but cannot see the wrapped
 * targets.
 */
function applyStandInMigration(builder: string, targets: JsonObject): string {
  const toAngularBuildName = (name: string): string =>
    name.replace('@angular-devkit/build-angular:', '@angular/build:');
  const build = getStringAt(targets, 'build', 'options', 'wraps') ?? '';
  const hasMoved =
    toAngularBuildName(build) !== build &&
    toAngularBuildName(build) === getStringAt(targets, `build${STAND_IN_SUFFIX}`, 'builder');
  return hasMoved ? toAngularBuildName(builder) : builder;
}

/** Returns the builder that the CLI picks for `ng extract-i18n` if a project names none. */
export function getDefaultExtractor(targets: JsonObject): string {
  const build =
    getStringAt(targets, 'build', 'options', 'wraps') ?? getStringAt(targets, 'build', 'builder');
  return build === '@angular/build:application'
    ? '@angular/build:extract-i18n'
    : '@angular-devkit/build-angular:extract-i18n';
}

/** Returns the options without those that belong to our wrapper builder. */
export function omitWrapperOptions(target: TargetEntry, options: JsonObject): JsonObject {
  return omit(options, WRAPPER_OPTIONS.get(getBuilder(target)) ?? []);
}

/** Returns the target's `options`, or one configuration, as the stock builder should see it. */
export function getStockOptionLayer(target: TargetEntry, configuration?: string): JsonObject {
  const layer =
    configuration === undefined
      ? getObjectAt(target.json, 'options')
      : resolveConfigurations(target, configuration);
  return omitWrapperOptions(target, layer);
}
