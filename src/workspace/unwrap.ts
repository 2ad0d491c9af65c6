import { type JsonObject, objectAt, omit, stringAt, valueAt } from '../util/json/value';
import { UserError } from '../util/user-error';
import { labelOf, resolveConfigurations } from './configurations';
import { STAND_IN, type TargetEntry } from './workspace';

export const BUILD = 'ng-strict:build';
export const CHECK = 'ng-strict:check';
export const SERVE = 'ng-strict:serve';
export const TEST = 'ng-strict:test';
export const EXTRACT_I18N = 'ng-strict:extract-i18n';

/** For each of our wrapper builders, the options that it does not pass to the wrapped builder. */
export const OWN_OPTIONS: ReadonlyMap<string, readonly string[]> = new Map([
  [
    BUILD,
    [
      'wraps',
      'basedOn',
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
  [SERVE, ['wraps', 'strictCheck']],
  [TEST, ['wraps']],
  [EXTRACT_I18N, ['wraps']],
]);

export function builderOf(target: TargetEntry): string {
  return stringAt(target.json, 'builder') ?? '';
}

export function isWrapped(target: TargetEntry): boolean {
  return OWN_OPTIONS.has(builderOf(target));
}

/** Returns the builder that a target wraps, or the target's own builder if it is not wrapped. */
export function stockBuilderOf(target: TargetEntry): string {
  if (!isWrapped(target)) {
    return builderOf(target);
  }
  const wraps =
    stringAt(target.json, 'options', 'wraps') ??
    (builderOf(target) === EXTRACT_I18N ? defaultExtractor(target.siblings) : undefined);
  if (!wraps || !/^[^:]+:[^:]+$/.test(wraps) || wraps.startsWith('ng-strict:')) {
    throw new UserError(
      target.file,
      `${labelOf(target)} uses ${builderOf(target)}, but its "wraps" option names no other builder.`,
      'In its "options", set "wraps" to the builder it had before, such as "@angular/build:application".',
    );
  }
  if (builderOf(target) === BUILD && valueAt(target.json, 'options', 'basedOn') !== undefined) {
    throw new UserError(
      target.file,
      `${labelOf(target)} has "basedOn" in its "options".`,
      'Move it into a configuration.',
    );
  }
  return followingStandIn(wraps, target.siblings);
}

/**
 * Returns the `@angular/build` name of a builder if the build's stand-in was migrated there. The
 * migration should move all targets off `@angular-devkit/build-angular`, but cannot see the wrapped
 * targets.
 */
function followingStandIn(builder: string, targets: JsonObject): string {
  const moved = (name: string): string =>
    name.replace('@angular-devkit/build-angular:', '@angular/build:');
  const build = stringAt(targets, 'build', 'options', 'wraps') ?? '';
  const hasMoved =
    moved(build) !== build && moved(build) === stringAt(targets, `build${STAND_IN}`, 'builder');
  return hasMoved ? moved(builder) : builder;
}

/** Returns the builder that the CLI picks for `ng extract-i18n` if a project names none. */
export function defaultExtractor(targets: JsonObject): string {
  const build =
    stringAt(targets, 'build', 'options', 'wraps') ?? stringAt(targets, 'build', 'builder');
  return build === '@angular/build:application'
    ? '@angular/build:extract-i18n'
    : '@angular-devkit/build-angular:extract-i18n';
}

/** Returns the options without those that belong to our wrapper builder. */
export function stockOptions(target: TargetEntry, options: JsonObject): JsonObject {
  return omit(options, OWN_OPTIONS.get(builderOf(target)) ?? []);
}

/** Returns the target's `options`, or one configuration, as the stock builder should see it. */
export function stockLayer(target: TargetEntry, configuration?: string): JsonObject {
  const layer =
    configuration === undefined
      ? objectAt(target.json, 'options')
      : resolveConfigurations(target, configuration);
  return stockOptions(target, layer);
}
