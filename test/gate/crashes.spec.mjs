import { CompilerSession } from '../../dist/src/engine/session.js';
import { loadToolchain } from '../../dist/src/ngtsc/toolchain.js';
import { toCrash } from '../../dist/src/util/crash.js';
import { TrackedFiles } from '../../dist/src/util/files/tracked-files.js';
import { Project } from '../support/compile.mjs';
import { tsconfig } from '../support/fixtures.mjs';
import { Workspace } from '../support/workspace.mjs';

const CONFIG = tsconfig({ strict: true, lib: ['es2022'] });
const bad = (comment = '') => `export let name: string = null; ${comment}\n`;

/** Node loads this in every thread. It makes our code fail on a file that has a certain comment. */
const FAULTS = `
const { readFileSync } = require('node:fs');
function inject(module, owner, method, fail) {
  const { prototype } = require('./node_modules/ng-strict/dist/src/' + module)[owner];
  const original = prototype[method];
  prototype[method] = function (...args) {
    fail(args[0]);
    return original.apply(this, args);
  };
}
const throwOn = (word) => (subject) => {
  if ((subject.file ?? subject).text.includes('// ' + word)) throw new TypeError('no ' + word);
};
inject('fixes/propose/fixer.js', 'Fixer', 'proposePlainFix', throwOn('fixer'));
inject('fixes/flow/site-finder.js', 'SiteFinder', 'visitFile', throwOn('graph'));
inject('fixes/flow/causes.js', 'CauseFinder', 'pickDeclarationsToBlame', ({ node }) => throwOn('cause')(node.getSourceFile()));
inject('engine/session.js', 'CompilerSession', 'runIncrementally', () => {
  const text = readFileSync('src/a.ts', 'utf8');
  if (text.includes('// exit')) process.exit(1);
  if (text.includes('// engine')) throw new TypeError('no engine');
});`;

function start(files, flags) {
  const workspace = new Workspace({ 'tsconfig.json': CONFIG, 'faults.cjs': FAULTS, ...files });
  const env = { NODE_OPTIONS: '--require ./faults.cjs' };
  return [workspace, workspace.start(`ng-strict check -p . ${flags}`, env)];
}

describe('an exception', () => {
  const FILES = {
    'src/a.ts': bad('// fixer'),
    'src/b.ts': bad('// graph'),
    'src/c.ts': bad('// cause'),
    'src/d.ts': bad(),
    'src/no-findings.ts': 'export {}; // graph',
  };
  const note = (task, files, word) =>
    `Could not ${task} in ${files}, and went on without that. This is a bug in ng-strict. Please report it: TypeError: no ${word}\n    at `;

  it('in a fixer or the flow graph costs only the fixes of that finding or file', async () => {
    const [workspace, check] = start(FILES, '--fix');
    const { output } = await check.ended;
    expect(Object.keys(FILES).filter((file) => workspace.read(file) !== FILES[file])).toEqual([
      'src/c.ts',
      'src/d.ts',
    ]);
    expect(output.split(note('propose a fix', 'src/a.ts', 'fixer'))).toHaveSize(2);
    expect(output).toContain(note('follow the values', 'src/b.ts, src/no-findings.ts', 'graph'));
    expect(output).not.toMatch(/\[try --fix|crashed/);
  });

  it('in the cause finder costs only the causes of that finding', async () => {
    const { stdout, stderr } = await start(FILES, '--causes --format json')[1].ended;
    const { findings, causes, incomplete } = JSON.parse(stdout);
    expect([findings.length, incomplete]).toEqual([4, undefined]);
    expect(causes.map(({ file }) => file)).toEqual(['src/a.ts', 'src/d.ts']);
    expect(stderr).toContain(note('find a cause', 'src/c.ts', 'cause'));
  });

  describe('is blamed', () => {
    let project, toolchain;
    const describeCrash = (changes) => {
      try {
        new CompilerSession({ ...toolchain, ...changes }, project.request).run();
      } catch (error) {
        return toCrash(error).message;
      }
    };
    beforeAll(() => {
      project = new Project({ 'tsconfig.json': CONFIG, 'src/a.ts': bad() });
      toolchain = loadToolchain(project.root);
    });

    it('on the compiler if a build would have met it too', () => {
      class NgtscProgram extends toolchain.ngc.NgtscProgram {
        constructor(...args) {
          super(...args);
          this.compiler.getDiagnostics = () => toolchain.ts.isIdentifier(undefined);
        }
      }
      expect(describeCrash({ ngc: { ...toolchain.ngc, NgtscProgram } })).toMatch(
        /^The compiler crashed: TypeError/,
      );
    });

    it('on us if we gave the compiler something that it does not expect', () => {
      spyOn(CompilerSession.prototype, 'commitSnapshot').and.callFake(() =>
        toolchain.ts.isIdentifier(undefined),
      );
      expect(describeCrash()).toMatch(/^This is a bug in ng-strict.*\n.*typescript\.js/);
    });

    it('on us if it comes from our code that the compiler has called', () => {
      const { getSize } = TrackedFiles.prototype;
      spyOn(TrackedFiles.prototype, 'getSize').and.callFake(function (file) {
        return getSize.call(file.endsWith('a.ts') ? undefined : this, file);
      });
      expect(describeCrash()).toMatch(/^This is a bug in ng-strict.*\n.*tracked-files\.js/);
    });
  });
});

describe('watch mode', () => {
  for (const [flags, variant] of [
    ['', ''],
    [' --poll 50', ', when polling [slow]'],
  ]) {
    it(`resumes after its worker has died, once a file changes${variant}`, async () => {
      const [workspace, check] = start(
        { 'src/a.ts': bad('// exit') },
        `--watch --format html --output-file report.html${flags}`,
      );
      try {
        await check.until(/The compiler was stopped[^]*Strict check failed/);
        workspace.write({ 'src/a.ts': bad() });
        await check.until(/TS2322[^]*Strict check failed/);
        workspace.write({ 'src/a.ts': bad('// exit') });
        await check.until(/The compiler was stopped[^]*Strict check failed/);
        workspace.write({ 'src/a.ts': bad('// engine') });
        await check.until(/This is a bug in ng-strict. Please report it: TypeError: no engine/);
      } finally {
        expect((await check.stop()).status).toBe(130);
      }
    });
  }
});
