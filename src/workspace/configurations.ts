import { isObject, type JsonObject, objectAt, omit, stringAt, valueAt } from '../util/json/value';
import { UserError } from '../util/user-error';
import { quotedList } from '../util/words';
import type { TargetEntry } from './workspace';

export function labelOf(target: TargetEntry): string {
  return `${target.project}:${target.name}`;
}

/**
 * Merges a comma-separated list of configurations. `basedOn` supplies only what none of them sets,
 * and the base of a strict one only what no other base does: `staging,ci` builds staging.
 */
export function resolveConfigurations(
  target: TargetEntry,
  list: string,
  dependents: readonly string[] = [],
): JsonObject {
  const configurations = objectAt(target.json, 'configurations');
  const [bases, layers]: [JsonObject[], JsonObject[]] = [[], []];
  for (const name of list.split(',').map((item) => item.trim())) {
    if (dependents.includes(name)) {
      throw new UserError(
        target.file,
        `"basedOn" goes round in a circle in ${labelOf(target)}: ${[...dependents, name].join(' → ')}.`,
        'Remove one of these "basedOn" entries.',
      );
    }
    const configuration = valueAt(configurations, name);
    if (!isObject(configuration)) {
      const dependent = dependents.at(-1);
      throw new UserError(
        target.file,
        `${labelOf(target)} has no configuration "${name}"` +
          (dependent === undefined ? '.' : `, which "${dependent}" is based on.`),
        `Its configurations are: ${quotedList(Object.keys(configurations))}.`,
      );
    }
    const basedOn = stringAt(configuration, 'basedOn');
    const base = basedOn ? resolveConfigurations(target, basedOn, [...dependents, name]) : {};
    bases['strictTsConfig' in configuration ? 'unshift' : 'push'](base);
    layers.push(omit(configuration, ['basedOn']));
  }
  return Object.fromEntries([...bases, ...layers].flatMap((layer) => Object.entries(layer)));
}

/** A target's options under a configuration, or under its default one. */
export function resolveOptions(target: TargetEntry, configuration?: string): JsonObject {
  const list = configuration || stringAt(target.json, 'defaultConfiguration');
  return {
    ...objectAt(target.json, 'options'),
    ...(list ? resolveConfigurations(target, list) : {}),
  };
}

/** The target's `options` and each of its configurations, as written. */
export function layersOf({ json }: TargetEntry): JsonObject[] {
  return [
    objectAt(json, 'options'),
    ...Object.values(objectAt(json, 'configurations')).filter(isObject),
  ];
}
