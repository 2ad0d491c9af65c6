import assert from 'node:assert/strict';
import { globSync } from 'node:fs';
import base from './jasmine.mjs';

/** The specs that depend on the compiler's version. `npm test` runs them on the newest. */
const COMPILER_SPECS = [
  'ngtsc/**/*.spec.mjs',
  'config/catalogue.spec.mjs',
  'checks/built-in/*.spec.mjs',
  'checks/false-alarms.spec.mjs',
  'engine/**/*.spec.mjs',
  'side-effects/purity.spec.mjs',
  'baseline/cases.spec.mjs',
  'cache/affected.spec.mjs',
  'cache/check-order.spec.mjs',
  'cache/import-pruner.spec.mjs',
  'cache/inferred-types.spec.mjs',
  'fixes/null-flow.spec.mjs',
  'fixes/truth.spec.mjs',
  'fixes/more-types.spec.mjs',
  'schematics/strict-config/assert.spec.mjs',
];

// Jasmine says nothing about a pattern whose files have moved.
for (const pattern of COMPILER_SPECS) {
  assert.ok(globSync(`test/${pattern}`).length > 0, `No spec file matches test/${pattern}.`);
}

export default { ...base, spec_files: COMPILER_SPECS };
