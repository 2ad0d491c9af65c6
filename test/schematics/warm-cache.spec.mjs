import { symlinkSync } from 'node:fs';
import { packageRoot } from '../../scripts/link-modules.mjs';
import { app } from '../support/fixtures.mjs';

const CACHE = '.angular/cache/ng-strict';
/** A plugin that counts the files which are checked. */
const PLUGIN = `module.exports = { name: 'acme', checks: [{ name: 'count', group: 'correctness', docs: {}, visitor: {
  element() { require('node:fs').appendFileSync(__dirname + '/checked.log', 'x'); },
} }] };`;

describe('ng add', () => {
  it('leaves a warm cache, even after Prettier, and none after a dry run [slow]', async () => {
    const workspace = app({ 'plugin.cjs': PLUGIN, '.prettierrc': { useTabs: true } })
      .editJson(
        'tsconfig.app.json',
        (json) => (json.ngStrictOptions = { plugins: ['./plugin.cjs'] }),
      )
      .editJson('angular.json', (json) => (json.cli = { cache: { environment: 'all' } }));
    symlinkSync(`${packageRoot}/node_modules/prettier`, workspace.path('node_modules/prettier'));
    await workspace.ok('ng generate ng-strict:ng-add --dry-run');
    expect(workspace.exists(CACHE)).toBeFalse();
    await workspace.ok('ng generate ng-strict:ng-add');
    expect(workspace.read('tsconfig.ci.json')).toContain('\t');
    expect(workspace.read('checked.log')).not.toBe('');
    await workspace.write({ 'checked.log': '' }).ok('ng run app:check');
    expect(workspace.read('checked.log')).toBe('');
    await workspace.ok('ng run app:check --no-cache');
    expect(workspace.read('checked.log')).not.toBe('');
  });
});
