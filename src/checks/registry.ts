import type { CheckInfo } from '../config/check-settings';
import type { Preset } from '../config/flag';

export const INEFFECTIVE_COMPILER_OPTION: CheckInfo = {
  name: 'ineffectiveCompilerOption',
  group: 'config',
};
export const UNSAFE_SIDE_EFFECT: CheckInfo = { name: 'unsafeSideEffect', group: 'correctness' };

/** Every check of ours. */
export const CHECKS: readonly CheckInfo[] = [INEFFECTIVE_COMPILER_OPTION, UNSAFE_SIDE_EFFECT];

/** The checks that a preset makes errors. */
export function checksOf(preset: Preset): CheckInfo[] {
  return CHECKS.filter(
    ({ group }) => group === 'correctness' || (group === 'escapes' && preset === 'strictest'),
  );
}
