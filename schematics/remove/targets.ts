import { isEmpty, objectAt, stringAt } from '../../src/util/json/value';
import { layersOf } from '../../src/workspace/configurations';
import {
  BUILD,
  builderOf,
  CHECK,
  isWrapped,
  stockLayer,
  stockOptions,
} from '../../src/workspace/unwrap';
import type { TargetEntry } from '../../src/workspace/workspace';
import { hasWraps, unwrapTarget } from '../../src/workspace/wrap';

export function isOurs(target: TargetEntry): boolean {
  return isWrapped(target) || builderOf(target) === CHECK;
}

/** Lists the strict tsconfigs and baselines that an ng-strict target refers to. */
export function filesOf(target: TargetEntry): string[] {
  const keys =
    {
      [CHECK]: ['tsConfig', 'baseline', 'specTsConfigs', 'specBaseline'],
      [BUILD]: ['strictTsConfig', 'baseline'],
    }[builderOf(target)] ?? [];
  return layersOf(target).flatMap((layer) =>
    keys.flatMap((key) => [layer[key]].flat().filter((file) => typeof file === 'string')),
  );
}

/** Restores a target's stock builder, or deletes the target if `ng add` created it. */
export function restoreTarget(target: TargetEntry): void {
  const { json, siblings, name } = target;
  if (hasWraps(target)) {
    restoreLayers(target);
    unwrapTarget(target);
    return;
  }
  const isCheck = builderOf(target) === CHECK;
  delete json['builder'];
  if (isCheck || isEmpty(json)) {
    Reflect.deleteProperty(siblings, name);
  }
}

/**
 * Removes our options, and replaces each `basedOn` with the options that it stands for. Deletes the
 * `ci` configuration if it has none of the user's options.
 */
function restoreLayers(target: TargetEntry): void {
  const { json } = target;
  const configurations = objectAt(json, 'configurations');
  const isAdded = (name: string): boolean => {
    const layer = objectAt(configurations, name);
    return (
      name === 'ci' &&
      json['defaultConfiguration'] !== name &&
      'strictTsConfig' in layer &&
      isEmpty(stockOptions(target, layer))
    );
  };
  const kept = Object.keys(configurations).filter((name) => !isAdded(name));
  if (kept.length > 0) {
    json['configurations'] = Object.fromEntries(
      kept.map((name) => [name, stockLayer(target, name)]),
    );
  } else if (!isEmpty(configurations)) {
    delete json['configurations'];
  }
  json['options'] = { wraps: stringAt(json, 'options', 'wraps') ?? '', ...stockLayer(target) };
}
