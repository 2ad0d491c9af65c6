// npm run test:differential -- --edits 2000 --seed 1
import { parseArgs } from 'node:util';
import { compareRuns } from './compare.mjs';

const EDITS_PER_WORKSPACE = 50;

const { values } = parseArgs({
  options: { edits: { type: 'string', default: '2000' }, seed: { type: 'string', default: '1' } },
});
const totals = { edits: 0, partial: 0, differences: 0 };
for (let seed = Number(values.seed); totals.edits < Number(values.edits); seed++) {
  const wanted = Math.min(EDITS_PER_WORKSPACE, values.edits - totals.edits);
  const { partial, difference } = compareRuns(seed, wanted);
  totals.edits += difference?.edit ?? wanted;
  totals.partial += partial;
  if (difference) {
    totals.differences++;
    console.log(difference);
  }
  console.log(
    `Seed ${seed}: ${totals.edits} edits so far, ${totals.partial} checked in part, ${totals.differences} different.`,
  );
}
process.exitCode = totals.differences > 0 ? 1 : 0;
