// Measures the language server on a real app: the time from an edit to its diagnostics, against
// a cold check, and the memory over many edits. Nothing in the app is written.
import { execFileSync, spawnSync } from 'node:child_process';
import { globSync, readFileSync } from 'node:fs';
import * as path from 'node:path';
import { parseArgs } from 'node:util';
import { Editor } from '../support/editor.mjs';

const { values } = parseArgs({
  options: {
    workspace: { type: 'string' },
    target: { type: 'string' },
    edits: { type: 'string', default: '500' },
  },
});
if (!values.workspace || !values.target) {
  throw new Error('Usage: npm run bench:editor -- --workspace <folder> --target <project>:check');
}
const root = path.resolve(values.workspace);
const total = Number(values.edits);
const COMPONENTS = 10;
/** The machine's speed drifts, so a cold check is timed anew after so many edits. */
const EDITS_PER_COLD = 100;

const timed = async (action) => {
  const start = performance.now();
  await action();
  return (performance.now() - start) / 1000;
};
const quantile = (all, share) =>
  [...all].sort((a, b) => a - b)[Math.floor((all.length - 1) * share)];

/** Each takes a text and a number, and gives a text that is new to the server. */
const inClass = (member) => (text, n) => text.replace(/\}\s*$/, `  ${member(n)}\n}\n`);
const EDITS = {
  'a template, with no error': ['html', (text, n) => `${text}<p>${n}</p>\n`],
  'a template, with a new error': [
    'html',
    (text, n) => `${text}<p>{{ [${n}].at(0).toFixed() }}</p>\n`,
  ],
  'a body, with no error': [
    'ts',
    (text, n) =>
      text.replace(/^( {2}(?!constructor|if|for)\w+\(.*\): void \{)$/m, `$1\n    void ${n};`),
  ],
  'a new member, with a new error': ['ts', inClass((n) => `added${n}: string = null;`)],
};

const templates = globSync('src/**/*.component.html', { cwd: root })
  .sort()
  .filter((file) => {
    const text = readFileSync(path.join(root, file.replace(/html$/, 'ts')), 'utf8');
    return EDITS['a body, with no error'][1](text, 0) !== text;
  });
// Spread over the app, and not picked for their size.
const stems = Array.from({ length: COMPONENTS }, (_, index) =>
  templates[Math.floor((index * templates.length) / COMPONENTS)].replace(/html$/, ''),
);

const ng = path.join(root, 'node_modules/@angular/cli/bin/ng.js');
const checkCold = () =>
  timed(() => spawnSync(process.execPath, [ng, 'run', values.target, '--no-cache'], { cwd: root }));
const editor = await Editor.start(root);
const megabytes = () =>
  Math.round(Number(execFileSync('ps', ['-o', 'rss=', '-p', editor.child.pid])) / 1024);
const files = stems.flatMap((stem) => [`${stem}ts`, `${stem}html`]);
const originals = new Map(files.map((file) => [file, editor.open(file).textOf(file)]));
await editor.checked(files[0], 1_800_000);

const kinds = Object.entries(EDITS);
const times = new Map(kinds.map(([name]) => [name, []]));
const [memory, colds] = [[], []];
for (let n = 0; n < total; n++) {
  if (n % EDITS_PER_COLD === 0) {
    colds.push(await checkCold());
  }
  // A person stays in one file for a while.
  const stem = stems[Math.floor(n / 10) % stems.length];
  const [name, [extension, edit]] = kinds[Math.floor((n % 10) * 0.4)];
  const file = stem + extension;
  const base = name.startsWith('a body') ? editor.textOf(file) : originals.get(file);
  const seconds = await timed(() => editor.type(file, edit(base, n)).checked(file, 1_800_000));
  times.get(name).push({ seconds, ratio: seconds / colds.at(-1) });
  memory.push(megabytes());
  console.error(`${n + 1}: ${seconds.toFixed(2)} s, ${memory.at(-1)} MB, ${name}, ${file}`);
}
await editor.stop();

const cell = (all, share) => {
  const [seconds, ratio] = ['seconds', 'ratio'].map((key) =>
    quantile(
      all.map((edit) => edit[key]),
      share,
    ),
  );
  return `${seconds.toFixed(2)} s (${ratio.toFixed(3)})`;
};
const row = (name, all) => `| ${name} | ${cell(all, 0.5)} | ${cell(all, 0.9)} |`;
const fifths = [0, 1, 2, 3, 4].map((part) =>
  quantile(memory.slice((part * total) / 5, ((part + 1) * total) / 5), 0.5),
);
console.log(
  `Cold checks: ${colds.map((cold) => cold.toFixed(1)).join(', ')} s\n\n| Edit | Median | 90th percentile |\n| --- | --- | --- |`,
);
console.log([...times].map(([name, all]) => row(name, all)).join('\n'));
console.log(row(`All ${total}`, [...times.values()].flat()));
console.log(`\nMedian memory in each fifth of the edits: ${fifths.join(', ')} MB`);
