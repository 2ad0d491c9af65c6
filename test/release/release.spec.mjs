// Each folder here was recorded from the release that names it, and is never edited: its workspace
// as that `ng add` left it, the JSON report of that workspace, and the list of what it offered.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { packageRoot } from '../../scripts/link-modules.mjs';
import { generate } from '../support/schematics.mjs';
import { Workspace } from '../support/workspace.mjs';
import { surfaceOf } from './surface.mjs';

const releases = readdirSync(import.meta.dirname, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => name);

/** The false alarms of each release, which are no longer raised. */
const CORRECTED = { c046c47: ['negatedAsyncPipe'] };

/** The app never shows this component, so its findings are no longer marked as likely bugs. */
const UNUSED_FILE = /reviews\./;

function copyWorkspace(release) {
  const copy = new Workspace();
  cpSync(`${import.meta.dirname}/${release}/workspace`, copy.root, { recursive: true });
  return copy;
}

for (const release of releases) {
  const recorded = (name) =>
    JSON.parse(readFileSync(`${import.meta.dirname}/${release}/${name}.json`, 'utf8'));
  const stillRight = ({ code }) => !CORRECTED[release]?.includes(code);
  const workspace = () => copyWorkspace(release);

  describe(`the release ${release}`, () => {
    it('offered nothing that is gone today', () => {
      const today = surfaceOf(packageRoot);
      const gone = Object.entries(recorded('surface')).flatMap(([part, names]) =>
        names.filter((name) => !today[part]?.includes(name)).map((name) => `${part}: ${name}`),
      );
      expect(gone).toEqual([]);
    });

    it('[slow] wrote a set-up whose strict build is green and changes no file', async () => {
      const app = workspace();
      const before = app.snapshot();
      await app.ok('ng build -c ci --fail-on-stale-baseline');
      expect(app.write({ dist: null }).snapshot()).toEqual(before);
    });

    it('wrote a set-up that is red on one new error', async () => {
      const red = await workspace()
        .append('src/main.ts', 'export const added: string = null;\n')
        .run('ng run shop:check');
      expect([red.status, red.output.match(/\[ERROR\] \w+/g)]).toEqual([1, ['[ERROR] TS2322']]);
    });

    it('reported fields and findings that are all still there, those of its plugin too', async () => {
      const { findings, ...rest } = recorded('report');
      const today = JSON.parse((await workspace().ok('ng run shop:check --format json')).stdout);
      // The compilers and our checks may reword a message. The plugin's tell what it was given.
      const expected = findings.filter(stillRight).map(({ message, likelyBug, ...fields }) =>
        jasmine.objectContaining({
          ...fields,
          ...(likelyBug && !UNUSED_FILE.test(fields.file) && { likelyBug }),
          message: fields.code.includes('/') ? message : jasmine.any(String),
        }),
      );
      expect(today).toEqual(jasmine.objectContaining(rest));
      expect(today.findings.filter(({ baselined }) => baselined)).toEqual(expected);
    });

    it('[slow] wrote a baseline that the command and runCheck read, and that a prune keeps whole', async () => {
      const app = workspace();
      const accepted = recorded('report')
        .findings.filter(stillRight)
        .filter(({ file }) => !file.endsWith('.spec.ts')).length;
      const check = 'ng-strict check -p tsconfig.ci.json --baseline strict-baseline.txt';
      await app.ok(`${check} --prune-baseline --engine native --max-warnings 100 --no-cache`);
      const { stdout } = await app
        .write({
          'run.mjs': `import { runCheck } from 'ng-strict';
const verdict = await runCheck({ tsConfig: 'tsconfig.ci.json', baseline: 'strict-baseline.txt' });
console.log(verdict.success, verdict.staleCount, verdict.findings.filter((item) => item.baselined).length);`,
        })
        .ok([process.execPath, 'run.mjs']);
      expect(stdout).toBe(`true 0 ${accepted}\n`);
    });

    it('wrote a baseline that follows a rename, and that an update takes whole into the present format', async () => {
      const app = workspace();
      const accepted = async () => {
        const { findings } = JSON.parse((await app.ok('ng run shop:check --format json')).stdout);
        return findings.filter(({ baselined }) => baselined).length;
      };
      for (const [file, text] of Object.entries(app.snapshot('src'))) {
        app.write({
          [`src/${file}`]: Buffer.from(text.replaceAll('CartService', 'Basket'), 'latin1'),
        });
      }
      const { length } = recorded('report').findings.filter(stillRight);
      expect([await accepted(), app.read('strict-baseline.txt')]).toEqual([
        length,
        jasmine.stringContaining('CartService'),
      ]);
      await app.ok('ng run shop:check --update-baseline --accept-only none');
      expect(app.read('strict-baseline.txt')).toMatch(/^# ng-strict baseline, format 3/);
      expect([await accepted(), app.read('strict-baseline.txt').includes('CartService')]).toEqual([
        length,
        false,
      ]);
    });

    it('wrote a set-up that `ng add` leaves alone and `remove` takes out', async () => {
      const app = workspace();
      const before = app.snapshot();
      await generate(app, 'ng-add');
      expect(app.snapshot()).toEqual(before);
      await generate(app, 'remove');
      expect(app.read('angular.json')).not.toContain('ng-strict');
      expect(
        Object.keys(app.snapshot()).filter((file) => /^(tsconfig\.ci|strict-baseline)/.test(file)),
      ).toEqual([]);
    });
  });
}

describe('the release c046c47, which had fewer checks,', () => {
  it('[slow] wrote a set-up in which new checks only warn, until `ng update` names them', async () => {
    const app = copyWorkspace('c046c47').append(
      'src/main.ts',
      '// @ts-ignore\nexport const quiet = 1;\n',
    );
    const fresh = async () => {
      const { status, stdout } = await app.run('ng run shop:check --format json --max-warnings 0');
      const { findings } = JSON.parse(stdout);
      const own = findings.filter(({ baselined }) => !baselined);
      return [status, ...own.map(({ code, severity }) => `${code} ${severity}`)];
    };
    expect(await fresh()).toEqual([0, 'uncalledSignal warning', 'tsSuppression warning']);

    const update = 'ng generate ./node_modules/ng-strict/migrations.json:name-new-checks';
    app.append('src/main.ts', 'export const added: string = null;\n');
    await app.ok(update);
    expect(await fresh()).toEqual([1, 'TS2322 error']);
    const before = app.snapshot();
    await app.ok(update);
    expect(app.snapshot()).toEqual(before);
    app.replace('src/main.ts', 'export const added', '// @ts-ignore\nexport const added');
    expect(await fresh()).toEqual([1, 'tsSuppression error']);
  });
});

describe('a set-up with the old names of the builders', () => {
  it('[slow] gets the new names from `ng update`, and still passes', async () => {
    const app = copyWorkspace('15db4c8');
    const rename = 'ng generate ./node_modules/ng-strict/migrations.json:rename-builders';
    const before = app.read('angular.json');
    await app.ok(rename);
    expect(app.read('angular.json')).toBe(
      before
        .replace('"ng-strict:build"', '"ng-strict:application"')
        .replace('"ng-strict:serve"', '"ng-strict:dev-server"'),
    );
    expect((await app.ok(rename)).output).toContain('Nothing to be done');
    expect((await app.ok('ng build -c ci')).output).toContain('Strict check passed');
  });
});

describe('the release 15db4c8, which added format 2 and a baseline for specs,', () => {
  it('[slow] wrote baselines that stay as they are until an update takes them whole into the present format', async () => {
    const app = copyWorkspace('15db4c8');
    const before = app.snapshot();
    expect(before['strict-baseline.txt']).toMatch(/^# ng-strict baseline, format 2/);
    await app.ok('ng run shop:check --update-baseline --accept-only none');
    expect(app.snapshot()).toEqual(before);
    await app.ok('ng run shop:check --update-baseline');
    for (const file of ['strict-baseline.txt', 'strict-baseline.specs.txt']) {
      const listEntries = (text) =>
        text.match(/.*\t.*/g).map((line) => line.split('\t').slice(0, 6).join('\t'));
      const now = app.snapshot()[file];
      expect(now).toMatch(/^# ng-strict baseline, format 3/);
      expect(listEntries(now)).toEqual(listEntries(before[file]));
    }
    const red = await app
      .append('src/app/cart/cart.service.spec.ts', 'export const added: string = null;\n')
      .run('ng run shop:check');
    expect([red.status, red.output.match(/\[ERROR\] \w+/g)]).toEqual([1, ['[ERROR] TS2322']]);
  });
});
