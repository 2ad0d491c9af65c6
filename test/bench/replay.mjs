// Replays the commits of a git workspace, updates the baseline after each, and sorts what is new.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import * as path from 'node:path';
import { parseArgs } from 'node:util';
import { judgeAndRevise } from '../../dist/src/gate/apply-baseline.js';
import { normalizeGateOptions } from '../../dist/src/gate/options.js';
import { getCodeFamily } from '../../dist/src/model/code-families.js';
import { groupBy } from '../../dist/src/util/collections.js';
import { formatTable } from '../../dist/src/util/words.js';
import { differenceOf } from '../cache/differential/difference.mjs';
import { createStrictRequest, timeCheck } from './check-commit.mjs';
import { History } from './history.mjs';

const { values } = parseArgs({
  options: {
    workspace: { type: 'string', default: '.' },
    project: { type: 'string' },
    range: { type: 'string', default: 'HEAD' },
    commits: { type: 'string', default: '50' },
    // A folder for the compiler's results, so that a second replay only matches.
    results: { type: 'string' },
    list: { type: 'boolean' },
  },
});
const KINDS = [
  'on a line that the commit wrote',
  'elsewhere, caused by the commit',
  'old, and lost its identity',
];
const history = new History(values.workspace);
const { root } = history;
/** The machine's speed drifts, so a cold check is timed anew after so many commits. */
const COMMITS_PER_COLD = 10;
const [colds, ratios] = [[], []];
let hasCache = false;

async function check(request, commit) {
  const file = values.results && path.join(values.results, `${commit}.json`);
  if (file && existsSync(file)) {
    return JSON.parse(readFileSync(file, 'utf8'));
  }
  const isSampled = hasCache && ratios.length % COMMITS_PER_COLD === 0;
  const cold = isSampled ? await timeCheck({ request }) : undefined;
  const { result, seconds } = await timeCheck({
    request,
    cacheFolder: path.join(root, '.angular/replay'),
  });
  if (cold) {
    colds.push(cold.seconds);
    const difference = differenceOf(result, cold.result);
    if (difference) {
      console.log(`${commit.slice(0, 9)} differs from a cold check:`, difference);
      process.exitCode = 1;
    }
  }
  if (hasCache) {
    ratios.push(seconds / colds.at(-1));
    console.error(`${commit.slice(0, 9)}: ${seconds.toFixed(1)} s, ${ratios.at(-1).toFixed(2)}`);
  }
  hasCache = true;
  if (file && result.incomplete.length === 0) {
    mkdirSync(values.results, { recursive: true });
    writeFileSync(file, JSON.stringify(result));
  }
  return result;
}

/** Git alone says where a line came from. An old finding on that line accounts for one new one. */
function sortNew(before, findings, originsOf) {
  const keyOf = (place, { code }) => `${place} ${getCodeFamily(code)}`;
  const old = groupBy(before, (finding) => keyOf(`${finding.file}:${finding.line}`, finding));
  return findings
    .toSorted((a, b) => Number(b.baselined) - Number(a.baselined))
    .flatMap((finding) => {
      const origins = originsOf(finding.file, finding.line);
      const wasThere = origins.some((place) => old.get(keyOf(place, finding))?.pop());
      return finding.baselined
        ? []
        : { finding, kind: KINDS[wasThere ? 2 : origins.length > 0 ? 1 : 0] };
    });
}

const entryLines = () =>
  readFileSync(path.join(root, 'replay.txt'), 'utf8')
    .split('\n')
    .filter((line) => line.includes('\t'));
function missingFrom(lines, others) {
  const left = groupBy(others, (line) => line);
  return lines.filter((line) => !left.get(line)?.pop()).length;
}

const sorted = [];
const totals = { commits: 0, skipped: 0, rewritten: 0 };
let previous;
for (const commit of history.commits(values.range, Number(values.commits))) {
  history.checkOut(commit);
  const request = createStrictRequest(root, values.project);
  const result = await check(request, commit);
  if (result.incomplete.length > 0) {
    console.error(`${commit.slice(0, 9)} is skipped. ${result.incomplete.join(' ')}`);
    totals.skipped++;
    continue;
  }
  const judge = (settings) =>
    judgeAndRevise(result, normalizeGateOptions(request, { baseline: 'replay.txt', ...settings }));
  const findings = previous && judge({}).findings.filter(({ identity }) => identity);
  judge({ updateBaseline: true });
  const lines = entryLines();
  if (previous) {
    const fresh = sortNew(
      previous.findings,
      findings,
      history.originsBetween(previous.commit, commit),
    );
    sorted.push(...fresh.map((item) => ({ ...item, commit })));
    totals.commits++;
    totals.rewritten += Math.max(0, missingFrom(lines, previous.lines) - fresh.length);
  }
  previous = { commit, lines, findings: result.findings };
}

for (const { commit, kind, finding } of sorted.filter(
  (item) => values.list || item.kind === KINDS[2],
)) {
  console.log(
    `${commit.slice(0, 9)} ${finding.file}:${finding.line} ${finding.code} ${finding.identity.text}: ${kind}`,
  );
}
const shares = KINDS.map((kind) => {
  const amount = sorted.filter((item) => item.kind === kind).length;
  return [
    `New findings ${kind}`,
    amount,
    `${((100 * amount) / Math.max(1, sorted.length)).toFixed(1)}%`,
  ];
});
console.log(
  formatTable(
    [
      ['Commits', totals.commits],
      ['Skipped commits', totals.skipped],
      ...shares,
      ['Entries rewritten, for code that moved or was edited', totals.rewritten],
    ],
    '',
  ).join('\n'),
);
if (ratios.length > 0) {
  const at = (share) =>
    ratios.toSorted((a, b) => a - b)[Math.ceil(share * ratios.length) - 1].toFixed(2);
  console.log(
    `With the previous commit's cache, against cold checks of ${colds.map((cold) => cold.toFixed(1)).join(', ')} s: median ${at(0.5)}, 90th percentile ${at(0.9)}`,
  );
}
