import {
  getArrayAt,
  ensureObject,
  isObject,
  type JsonObject,
  getStringAt,
} from '../../src/util/json/value';
import { resolveOptions } from '../../src/workspace/configurations';
import { detectBundlerKind } from '../../src/workspace/program-request';
import { findRealBuild, getProductionConfiguration } from '../../src/workspace/programs';
import { getStockBuilder } from '../../src/workspace/unwrap';
import { requireTarget, type Workspace } from '../../src/workspace/workspace';
import type { MeasureBuild } from './build/measure';
import { parseSize, formatSize } from './build/size';
import type { SummaryRow } from './options';

/** The strict budgets, in kB. */
const STRICT_BUDGETS = {
  initial: { maximumWarning: 500, maximumError: 1000 },
  anyComponentStyle: { maximumWarning: 2, maximumError: 4 },
} as const;
/** The margin over the current size, so that a package's patch release does not fail the build. */
const HEADROOM = { maximumWarning: 1.01, maximumError: 1.02 } as const;
const LEVELS = ['maximumWarning', 'maximumError'] as const;

/**
 * Tightens a project's `initial` and `anyComponentStyle` production budgets. It never loosens a
 * budget, and leaves other budget types alone.
 *
 * @param measure Measures the build. Without it, the strict budgets are set whatever the app's
 * size.
 */
export async function setBudgets(
  workspace: Workspace,
  project: string,
  measure: MeasureBuild | undefined,
): Promise<SummaryRow[]> {
  const target = findRealBuild(workspace, project) ?? requireTarget(workspace, project, 'build');
  const configuration = getProductionConfiguration(target);
  const options = resolveOptions(target, configuration);
  if (detectBundlerKind({ builder: getStockBuilder(target), options }) === 'library') {
    return [];
  }
  if (options['optimization'] === false) {
    return [['budgets', 'left alone', 'there is no optimised "production" configuration']];
  }
  const sizes = await measure?.();
  if (typeof sizes === 'string') {
    return [['budgets', 'left alone', sizes]];
  }

  const budgets = structuredClone(getArrayAt(options, 'budgets'));
  const before = JSON.stringify(budgets);
  const rows = (['initial', 'anyComponentStyle'] as const).map((type): SummaryRow => {
    const existing = budgets
      .filter(isObject)
      .find((budget) => budget['type'] === type && !('baseline' in budget));
    const budget: JsonObject = existing ?? { type };
    const size = sizes?.[type] ?? 0;
    const changed = LEVELS.filter((level) =>
      tightenLimit(
        budget,
        level,
        size <= STRICT_BUDGETS[type][level]
          ? STRICT_BUDGETS[type][level]
          : roundUp(size * HEADROOM[level]),
      ),
    );
    if (!existing) {
      budgets.push(budget);
    }
    const limits = `warning ${getStringAt(budget, LEVELS[0]) ?? ''}, error ${getStringAt(budget, LEVELS[1]) ?? ''}`;
    const fit =
      size <= STRICT_BUDGETS[type].maximumWarning
        ? 'fits the strict budget'
        : 'over the strict budget';
    return [
      `${type} budget`,
      changed.length > 0 ? 'set' : 'kept',
      sizes ? `${limits} (today ${formatSize(roundUp(size))}, ${fit})` : limits,
    ];
  });
  if (JSON.stringify(budgets) !== before) {
    const layer = configuration
      ? ensureObject(target.json, 'configurations', configuration.split(',').at(-1) ?? '')
      : ensureObject(target.json, 'options');
    layer['budgets'] = budgets;
  }
  const packages =
    sizes && sizes.initial > STRICT_BUDGETS.initial.maximumWarning ? sizes.packages : [];
  return [
    ...rows,
    ...packages.map(({ name, bytes }): SummaryRow => [
      `  ${name}`,
      formatSize(roundUp(bytes / 1000)),
      'of the initial bundle',
    ]),
  ];
}

/**
 * Lowers a limit to `kB`, and returns whether it changed. A limit that is not a plain size, such as
 * a percentage, is left alone.
 */
function tightenLimit(budget: JsonObject, level: string, kB: number): boolean {
  const current = getStringAt(budget, level);
  const isLooser = current === undefined || parseSize(current) > kB;
  if (isLooser) {
    budget[level] = formatSize(kB);
  }
  return isLooser;
}

function roundUp(kB: number): number {
  return kB < 100 ? Math.ceil(kB * 10) / 10 : Math.ceil(kB);
}
