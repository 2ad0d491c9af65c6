import { getUntestedVersionWarning } from '../../dist/src/config/versions.js';
import { appFiles } from '../support/fixtures.mjs';
import { Workspace } from '../support/workspace.mjs';

describe('an Angular major', () => {
  it('gets a warning only where it is newer than any that is tested', () => {
    expect(getUntestedVersionWarning({ angular: '22.9.0' })).toBeUndefined();
    expect(getUntestedVersionWarning({ angular: '23.0.0-next.1' })).toContain('Trying anyway');
  });
});

describe('a TypeScript without the JavaScript API', () => {
  it('is refused by the check, with its version and what to install', async () => {
    const workspace = new Workspace({
      'new/tsconfig.json': appFiles()['tsconfig.json'],
      'new/node_modules/@angular/compiler-cli/package.json': { version: '22.3.0' },
      'new/node_modules/typescript/package.json': { version: '7.0.1-rc' },
    });
    const { status, output } = await workspace.run('ng-strict check -p new');
    expect(status).toBe(2);
    expect(output).toMatch(
      /^package.json: TypeScript 7.0.1-rc is installed. .* API of TypeScript 6 or earlier.*\nInstall .*\n$/,
    );
  });
});
