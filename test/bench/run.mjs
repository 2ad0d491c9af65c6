// Runs ng-strict and the stock tools in turn, and prints median times, ratios and peak memory.
import { globSync } from 'node:fs';
import * as path from 'node:path';
import { parseArgs } from 'node:util';
import { formatTable } from '../../dist/src/util/words.js';
import { component } from '../support/fixtures.mjs';
import { Workspace } from '../support/workspace.mjs';
import { casesFor, NGC } from './cases.mjs';
import { generateWorkspace } from './generate.mjs';
import { median } from './measure.mjs';

const { values } = parseArgs({
  options: {
    sizes: { type: 'string', default: '100,1000,5000' },
    kinds: { type: 'string', default: 'clean,debt,strict' },
    rounds: { type: 'string', default: '3' },
    only: { type: 'string', default: '.' },
    workspace: { type: 'string' },
    tsconfig: { type: 'string', default: 'tsconfig.ci.json' },
  },
});

// Without a handler, a signal would skip the exit listeners that put edited files back.
for (const signal of ['SIGINT', 'SIGTERM']) {
  process.on(signal, () => process.exit(1));
}

const addMarkup = (text, n) => `${text}<i>{{ ${n} }}</i>\n`;
const addMember = (text, n) => text.replace(/\}\s*$/, `  added${n} = ${n};\n}\n`);

async function bench(title, workspace, settings) {
  const cases = casesFor(workspace, settings).filter(({ name }) =>
    new RegExp(values.only).test(name),
  );
  const originals = Object.fromEntries(
    Object.values(settings.edits).map(({ file }) => [file, workspace.read(file)]),
  );
  const runs = new Map(cases.map(({ name }) => [name, []]));
  const restore = () => workspace.write(originals);
  process.prependListener('exit', restore);
  for (let round = 0; round < Number(values.rounds); round++) {
    for (const { name, run } of cases) {
      runs.get(name).push(await run());
    }
  }
  process.off('exit', restore);
  restore();
  const rows = cases.flatMap(({ name, against = [NGC] }) => {
    const own = runs.get(name);
    const others = against.filter((other) => runs.has(other));
    const figure = (key, digits) =>
      own[0][key] ? median(own.map((run) => run[key])).toFixed(digits) : '';
    const ratio = (key, other) =>
      other && own[0][key]
        ? median(own.map((run, i) => run[key] / runs.get(other)[i][key])).toFixed(2)
        : '';
    return (others.length > 0 ? others : ['']).map((other) => [
      name,
      figure('seconds', 2),
      ratio('seconds', other),
      figure('megabytes', 0),
      ratio('megabytes', other),
      other,
    ]);
  });
  const head = [title, 'seconds', 'ratio', 'MB', 'ratio', 'against'];
  console.log(`\n${formatTable([head, ...rows], '').join('\n')}`);
}

if (values.workspace) {
  // It edits two files of the workspace, and puts them back.
  const workspace = Object.assign(new Workspace({}, { modules: null }), {
    root: path.resolve(values.workspace),
  });
  const templates = globSync('src/app/**/*.component.html', { cwd: workspace.root }).sort();
  const file = templates[Math.floor(templates.length / 2)];
  const edits = {
    'template edited': { file, change: addMarkup },
    'source edited': { file: file.replace(/html$/, 'ts'), change: addMember },
  };
  await bench(values.workspace, workspace, { tsConfig: values.tsconfig, edits, isOwn: true });
} else {
  for (const size of values.sizes.split(',').map(Number)) {
    for (const kind of values.kinds.split(',')) {
      const workspace = generateWorkspace(size, { hasDebt: kind === 'debt' });
      // The bundler's own cache would make the order of the builds matter.
      workspace.editJson('angular.json', (json) => (json.cli = { cache: { enabled: false } }));
      await workspace.ok(
        `ng generate ng-strict:ng-add${kind === 'clean' ? ' --skip-baseline' : ''}`,
      );
      if (kind === 'strict') {
        await workspace.ok('ng generate ng-strict:strict-config --assert');
      }
      const { ngStrictOptions } = workspace.json('tsconfig.ci.json');
      const checks = Object.fromEntries(
        Object.keys(ngStrictOptions.checks).map((name) => [name, 'suppress']),
      );
      workspace.write({
        'tsconfig.bare.json': { extends: './tsconfig.ci.json', ngStrictOptions: { checks } },
      });
      const edits = {
        'template edited': { file: 'src/app/f3/c5.component.html', change: addMarkup },
        'source edited': { file: 'src/app/f3/c5.component.ts', change: addMember },
        'component added and used': {
          file: 'src/app/f2/c4.component.ts',
          change: (text, n) =>
            `import { Added${n} } from './added${n}';\n${text.replace('imports: [', `imports: [Added${n}, `)}`,
          adds: (n) => ({
            [`src/app/f2/added${n}.ts`]: component('<p>new</p>', '', { name: `Added${n}` }),
            'src/app/f2/c4.component.html': `${workspace.read('src/app/f2/c4.component.html')}<added${n}-root />\n`,
          }),
        },
        'NgModule edited': {
          file: 'src/app/f3/module.ts',
          change: (text, n) =>
            `import { Added${n} } from './added${n}';\n${text.replace('declarations: [', `declarations: [Added${n}, `)}`,
          adds: (n) => ({
            [`src/app/f3/added${n}.ts`]: component('<p>new</p>', '', {
              name: `Added${n}`,
              meta: 'standalone: false',
            }),
          }),
        },
      };
      await bench(`${size} components, ${kind}`, workspace, {
        tsConfig: 'tsconfig.ci.json',
        bareConfig: 'tsconfig.bare.json',
        edits,
        hasDebt: kind === 'debt',
      });
    }
  }
  if (new RegExp(values.only).test('matching')) {
    console.log();
    await import('./matching.mjs');
  }
}
