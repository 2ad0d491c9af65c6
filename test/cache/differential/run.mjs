// npm run test:differential -- --edits 2000 --seed 1
// npm run test:differential -- --workspace <path> --every 10
import * as path from 'node:path';
import { parseArgs } from 'node:util';
import { compareRuns } from './compare.mjs';
import { compareOneByOne } from './one-by-one.mjs';

const EDITS_PER_WORKSPACE = 50;

const { values } = parseArgs({
  options: {
    edits: { type: 'string', default: '2000' },
    seed: { type: 'string', default: '1' },
    workspace: { type: 'string' },
    tsconfig: { type: 'string', default: 'tsconfig.ci.json' },
    every: { type: 'string', default: '1' },
  },
});
const totals = { edits: 0, partial: 0, differences: 0 };

function count(name, edits, partial, difference) {
  totals.edits += edits;
  totals.partial += partial;
  if (difference) {
    totals.differences++;
    console.log(difference);
  }
  console.log(
    `${name}: ${totals.edits} edits so far, ${totals.partial} checked in part, ${totals.differences} different.`,
  );
}

if (values.workspace) {
  const root = path.resolve(values.workspace);
  const steps = compareOneByOne(root, values.tsconfig, Number(values.every));
  for (const { file, wasPartial, difference } of steps) {
    count(path.relative(root, file), 1, Number(wasPartial), difference);
  }
} else {
  for (let seed = Number(values.seed); totals.edits < Number(values.edits); seed++) {
    const wanted = Math.min(EDITS_PER_WORKSPACE, values.edits - totals.edits);
    const { partial, difference } = compareRuns(seed, wanted);
    count(`Seed ${seed}`, difference?.edit ?? wanted, partial, difference);
  }
}
process.exitCode = totals.differences > 0 ? 1 : 0;
