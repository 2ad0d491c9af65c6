import type { Preset } from '../../src/config/flag';

/** See schema.json. */
export interface AddOptions {
  readonly project?: string;
  readonly preset: Preset;
  readonly skipBaseline: boolean;
  readonly specs: boolean;
  readonly wrap: boolean;
}
