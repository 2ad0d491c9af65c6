// node test/baseline/histories/run.mjs --histories 2000 --seed 1 [--show]
import { parseArgs } from 'node:util';
import { createPatch } from 'diff';
import { judgeHistories } from './judge.mjs';

const HISTORIES_PER_PROGRAM = 100;

const { values } = parseArgs({
  options: {
    histories: { type: 'string', default: '2000' },
    seed: { type: 'string', default: '1' },
    show: { type: 'boolean' },
  },
});

function describeFault(fault, { seed, steps, missed, red, before, after }) {
  console.log(
    `Seed ${seed}, ${fault} at sites ${missed.length > 0 ? missed : red}: ${steps.join(', ')}`,
  );
  for (const file of values.show ? Object.keys({ ...before.files, ...after.files }) : []) {
    if (before.files[file] !== after.files[file]) {
      console.log(createPatch(file, before.files[file] ?? '', after.files[file] ?? ''));
    }
  }
}

const totals = { histories: 0, added: 0, surelyNew: 0, falseGreens: 0, falseReds: 0 };
while (totals.histories < Number(values.histories)) {
  const count = Math.min(HISTORIES_PER_PROGRAM, values.histories - totals.histories);
  const outcome = judgeHistories(Number(values.seed) + totals.histories, count);
  outcome.falseGreens.forEach((history) => describeFault('a new error is accepted', history));
  outcome.falseReds.forEach((history) => describeFault('a refactoring is red', history));
  totals.histories += count;
  totals.added += outcome.addedCount;
  totals.surelyNew += outcome.surelyNewCount;
  totals.falseGreens += outcome.falseGreens.length;
  totals.falseReds += outcome.falseReds.length;
}
console.log(
  `${totals.histories} histories added ${totals.added} errors, of which ${totals.surelyNew} cannot be taken for deleted ones. ` +
    `${totals.falseGreens} histories accepted one of those, and ${totals.falseReds} refactorings were red.`,
);
// The baseline is red when it is unsure, as after a rename beside two statements that look alike.
const allowedFalseReds = Math.floor(totals.histories / 1000);
process.exitCode = totals.falseGreens > 0 || totals.falseReds > allowedFalseReds ? 1 : 0;
