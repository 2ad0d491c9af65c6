import type { Preset } from '../../src/config/flag';

/** See schema.json. */
export interface StrictConfigOptions {
  readonly project?: string;
  readonly preset: Preset;
  readonly flags: 'clean' | 'all' | 'none';
  readonly budgets: 'auto' | 'strict' | 'none';
  readonly sideEffects: boolean;
  readonly lint: boolean;
}

/** One line of the closing table: the setting, what became of it, and why. */
export type Row = readonly [what: string, outcome: string, why: string];
