// Tries ng-strict on workspaces from outside the project. See docs/corpus.md.
import * as fs from 'node:fs';
import * as path from 'node:path';
import { parseArgs } from 'node:util';
import { findPackage } from '../../dist/src/config/versions.js';
import { formatCount } from '../../dist/src/util/words.js';
import { packageRoot } from '../../scripts/link-modules.mjs';
import { STEPS, Trial } from './trial.mjs';

const USAGE = `npm run corpus -- [--steps ${STEPS.join(',')}] [--commits 10] [--results <folder>] <workspace>...`;
const MAX_LINES = 20;

/** npm runs a script in the project's folder, and says where the user typed it. */
const resolve = (file) => path.resolve(process.env.INIT_CWD ?? '', file);

function readArguments() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      steps: { type: 'string', default: STEPS.join(',') },
      commits: { type: 'string', default: '10' },
      results: { type: 'string', default: path.join(packageRoot, '.angular/corpus') },
    },
  });
  const steps = values.steps.split(',');
  const workspaces = positionals.map(resolve);
  const unknown = steps.find((step) => !STEPS.includes(step));
  const missing = workspaces.find(
    (folder) => !fs.existsSync(`${folder}/angular.json`) || !findPackage('@angular/cli', folder),
  );
  const mistake =
    (unknown !== undefined && `There is no step "${unknown}".`) ||
    (!/^[1-9]\d*$/.test(values.commits) && '--commits takes a number above 0.') ||
    (workspaces.length === 0 && 'Name a workspace.') ||
    (missing && `${missing} is not an Angular workspace with its packages installed.`);
  if (mistake) {
    throw new Error(mistake);
  }
  return {
    workspaces,
    steps: STEPS.filter((step) => steps.includes(step)),
    commits: Number(values.commits),
    results: resolve(values.results),
  };
}

function printDetails(lines) {
  const more = lines.length > MAX_LINES ? [`and ${lines.length - MAX_LINES} more lines`] : [];
  [...lines.slice(0, MAX_LINES), ...more].forEach((line) => console.log(`      ${line}`));
}

/** Prints the findings that came and went since the last run, and keeps today's for the next. */
function compareWithLastRun(folder, { findings, history }) {
  const [file, changesFile] = [`${folder}/findings.json`, `${folder}/changes.txt`];
  const last = fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8')) : {};
  const allChanges = [];
  for (const [project, list] of findings) {
    const lines = list.map(
      ({ file, line, column, code, message }) =>
        `${file}:${line}:${column} ${code}: ${message.split('\n')[0]}`,
    );
    if (last[project]) {
      const [now, before] = [new Set(lines), new Set(last[project].lines)];
      const changes = [
        ...[...now.difference(before)].map((line) => `+ ${line}`),
        ...[...before.difference(now)].map((line) => `- ${line}`),
      ].sort((a, b) => a.slice(2).localeCompare(b.slice(2), 'en', { numeric: true }));
      const note = last[project].commit === history.head ? '' : ', which was of another commit';
      console.log(
        `  ${project}: ${formatCount(changes.length, 'change')} in the findings since the last run${note}`,
      );
      printDetails(changes);
      allChanges.push(...changes);
    }
    last[project] = { commit: history.head, lines };
  }
  fs.writeFileSync(file, JSON.stringify(last, null, 2));
  fs.writeFileSync(changesFile, allChanges.join('\n'));
}

let options;
try {
  options = readArguments();
} catch (error) {
  console.error(`${error.message}\n${USAGE}`);
  process.exit(2);
}

const faults = [];
for (const workspace of options.workspaces) {
  const folder = path.join(options.results, workspace.replace(/[^\w.-]+/g, '+').replace(/^\+/, ''));
  fs.mkdirSync(folder, { recursive: true });
  console.log(`${workspace}, with its output in ${folder}`);
  const report = ({ step, seconds, summary, fault, details }) => {
    const parts = [seconds && `${seconds.toFixed(1)} s`, summary, fault?.toUpperCase()];
    console.log(`  ${step}: ${parts.filter(Boolean).join(', ')}`);
    if (fault) {
      faults.push(`${workspace}: ${step}: ${fault}`);
      fs.appendFileSync(`${folder}/faults.txt`, `${step}: ${fault}\n${details}\n\n`);
      printDetails(details.split('\n'));
    }
  };
  fs.rmSync(`${folder}/faults.txt`, { force: true });
  let trial;
  try {
    trial = new Trial(workspace, folder, report);
    await trial.run(options.steps, options.commits);
  } catch (error) {
    report({ step: 'corpus', fault: 'stopped early', details: error.stack });
  }
  if (trial?.findings.size > 0) {
    compareWithLastRun(folder, trial);
  }
}
console.log(
  `\n${formatCount(options.workspaces.length, 'workspace')}, ${formatCount(faults.length, 'fault')}.`,
);
faults.forEach((fault) => console.log(`  ${fault}`));
process.exitCode = faults.length > 0 ? 1 : 0;
