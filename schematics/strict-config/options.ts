import type { Preset } from '../../src/config/flag';

/** See schema.json. */
export interface StrictConfigOptions {
  readonly project?: string;
  readonly preset: Preset;
  readonly flags: 'clean' | 'all' | 'none';
  readonly assert?: boolean;
  readonly only?: readonly string[];
  readonly readyFor?: 'zoneless' | 'onpush';
  readonly budgets: 'auto' | 'strict' | 'none';
  readonly sideEffects: boolean;
  readonly lint: boolean;
}

/** One row of the summary table: the setting, what happened to it, and why. */
export type SummaryRow = readonly [what: string, outcome: string, why: string];
