// How long it takes to set findings against a baseline.
import { matchBaseline } from '../../dist/src/baseline/match.js';
import { formatTable } from '../../dist/src/util/words.js';
import { median, milliseconds } from './measure.mjs';

const RUNS = Number(process.env.RUNS ?? 7);

const entryAt = (i) => ({
  file: `src/app/f${Math.floor(i / 100)}/c${Math.floor(i / 10)}.component.ts`,
  code: ['TS2322', 'TS2532', 'TS2564'][i % 3],
  scope: `C${Math.floor(i / 10)}Component > method${i % 4}`,
  text: `this.service.load(«item${i % 10}.id»)`,
  statement: `await this.service.load(item${i % 10}.id);`,
  hint: `${(i % 9973).toString(16)}.e3b0`,
});
const same = (entry) => entry;
const moved = (entry) => ({ ...entry, file: entry.file.replace('app', 'moved') });
const reformatted = (entry) => ({ ...entry, text: entry.text.replace('(', '( ') });
const renamed = (entry) => ({ ...entry, scope: entry.scope.replace('Component', 'View') });
const NAMES = { api: ['*'] };
const withNewName = ({ text, statement, ...rest }) => ({
  ...rest,
  text: text.replace('service', 'api'),
  statement: statement.replace('service', 'api'),
  context: { isInTemplate: false, names: NAMES },
});
/** Parsing the files in which entries have vanished is not measured. */
const sources = { exists: () => false, listStatements: () => [], isDeclaredAnywhere: () => false };
const inOneFile = (entry) => ({ ...entry, file: 'a.ts', scope: 'A > m', text: '«a»' });

/** How the baseline's entries and the findings differ from `entryAt`. */
const CASES = {
  'nothing changed': [same, same],
  'every file moved': [same, moved],
  'every finding reformatted': [same, reformatted],
  'every file moved and reformatted': [same, (entry) => moved(reformatted(entry))],
  'every class renamed': [same, renamed],
  'a name in every finding renamed': [same, withNewName],
  'identical findings in one file': [inOneFile, inOneFile],
};

function timeOf(size, [toEntry, toFinding]) {
  const [entries, findings] = [toEntry, toFinding].map((change) =>
    Array.from({ length: size }, (_, i) => change(entryAt(i))),
  );
  const run = () => {
    if (matchBaseline(findings, entries, { sources, isUpgraded: false }).accepted.size !== size) {
      throw new Error('Some findings were not matched.');
    }
  };
  return median(Array.from({ length: RUNS }, () => milliseconds(run)));
}

const rows = Object.entries(CASES).map(([name, changes]) => {
  const [large, small] = [timeOf(100_000, changes), timeOf(10_000, changes)];
  return [name, `${small.toFixed(0)} ms`, `${large.toFixed(0)} ms`, (large / small).toFixed(1)];
});
console.log(formatTable([['Matching', '10,000', '100,000', 'ratio'], ...rows], '').join('\n'));
