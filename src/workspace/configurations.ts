import {
  isObject,
  type JsonObject,
  getObjectAt,
  omit,
  getStringAt,
  getValueAt,
} from '../util/json/value';
import { UserError } from '../util/user-error';
import { formatQuotedList } from '../util/words';
import type { TargetEntry } from './workspace';

/** Formats a target as `project:target`. */
export function formatTargetName(target: TargetEntry): string {
  return `${target.project}:${target.name}`;
}

/**
 * Merges a comma-separated list of configurations into one set of options.
 *
 * Any configuration in the list overrides the options that come from a `basedOn`. The base of a
 * strict configuration also loses to every other base, so `staging,ci` builds staging.
 *
 * @param dependents The configurations whose `basedOn` led here, to detect a cycle.
 */
export function resolveConfigurations(
  target: TargetEntry,
  list: string,
  dependents: readonly string[] = [],
): JsonObject {
  const configurations = getObjectAt(target.json, 'configurations');
  const [bases, layers]: [JsonObject[], JsonObject[]] = [[], []];
  for (const name of list.split(',').map((item) => item.trim())) {
    if (dependents.includes(name)) {
      throw new UserError(
        target.file,
        `"basedOn" goes round in a circle in ${formatTargetName(target)}: ${[...dependents, name].join(' → ')}.`,
        'Remove one of these "basedOn" entries.',
      );
    }
    const configuration = getValueAt(configurations, name);
    if (!isObject(configuration)) {
      const dependent = dependents.at(-1);
      throw new UserError(
        target.file,
        `${formatTargetName(target)} has no configuration "${name}"` +
          (dependent === undefined ? '.' : `, which "${dependent}" is based on.`),
        `Its configurations are: ${formatQuotedList(Object.keys(configurations))}.`,
      );
    }
    const basedOn = getStringAt(configuration, 'basedOn');
    const base = basedOn ? resolveConfigurations(target, basedOn, [...dependents, name]) : {};
    bases['strictTsConfig' in configuration ? 'unshift' : 'push'](base);
    layers.push(omit(configuration, ['basedOn']));
  }
  return Object.fromEntries([...bases, ...layers].flatMap((layer) => Object.entries(layer)));
}

/** Returns a target's options merged with a configuration, or with its default configuration. */
export function resolveOptions(target: TargetEntry, configuration?: string): JsonObject {
  const list = configuration || getStringAt(target.json, 'defaultConfiguration');
  return {
    ...getObjectAt(target.json, 'options'),
    ...(list ? resolveConfigurations(target, list) : {}),
  };
}

/** Lists a target's option layers, unmerged: its `options`, then each of its configurations. */
export function listOptionLayers({ json }: TargetEntry): JsonObject[] {
  return [
    getObjectAt(json, 'options'),
    ...Object.values(getObjectAt(json, 'configurations')).filter(isObject),
  ];
}
