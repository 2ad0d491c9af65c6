import { isEmpty, getObjectAt, getStringAt } from '../../src/util/json/value';
import { listOptionLayers } from '../../src/workspace/configurations';
import {
  BUILD_BUILDER,
  getBuilder,
  CHECK_BUILDER,
  isWrapped,
  getStockOptionLayer,
  omitWrapperOptions,
} from '../../src/workspace/unwrap';
import type { TargetEntry } from '../../src/workspace/workspace';
import { hasWrapsOption, unwrapTarget } from '../../src/workspace/wrap';

export function usesNgStrict(target: TargetEntry): boolean {
  return isWrapped(target) || getBuilder(target) === CHECK_BUILDER;
}

/** Lists the strict tsconfigs and baselines that an ng-strict target refers to. */
export function listStrictFiles(target: TargetEntry): string[] {
  const keys =
    {
      [CHECK_BUILDER]: ['tsConfig', 'baseline', 'specTsConfigs', 'specBaseline'],
      [BUILD_BUILDER]: ['strictTsConfig', 'baseline'],
    }[getBuilder(target)] ?? [];
  return listOptionLayers(target).flatMap((layer) =>
    keys.flatMap((key) => [layer[key]].flat().filter((file) => typeof file === 'string')),
  );
}

/** Restores a target's stock builder, or deletes the target if `ng add` created it. */
export function restoreTarget(target: TargetEntry): void {
  const { json, siblings, name } = target;
  if (hasWrapsOption(target)) {
    restoreLayers(target);
    unwrapTarget(target);
    return;
  }
  const isCheck = getBuilder(target) === CHECK_BUILDER;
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
  const configurations = getObjectAt(json, 'configurations');
  const wasAddedByNgAdd = (name: string): boolean => {
    const layer = getObjectAt(configurations, name);
    return (
      name === 'ci' &&
      json['defaultConfiguration'] !== name &&
      'strictTsConfig' in layer &&
      isEmpty(omitWrapperOptions(target, layer))
    );
  };
  const kept = Object.keys(configurations).filter((name) => !wasAddedByNgAdd(name));
  if (kept.length > 0) {
    json['configurations'] = Object.fromEntries(
      kept.map((name) => [name, getStockOptionLayer(target, name)]),
    );
  } else if (!isEmpty(configurations)) {
    delete json['configurations'];
  }
  json['options'] = {
    wraps: getStringAt(json, 'options', 'wraps') ?? '',
    ...getStockOptionLayer(target),
  };
}
