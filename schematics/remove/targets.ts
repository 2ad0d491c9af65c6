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

/** The strict tsconfigs and baselines that one of our targets names. */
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

/** Gives a target back to its stock builder, or deletes one that `ng add` made. */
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

/** Drops our options and spells out `basedOn`. A `ci` with nothing of the user's goes. */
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
