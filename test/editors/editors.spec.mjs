import { readFileSync } from 'node:fs';
import * as path from 'node:path';
import puppeteer from 'puppeteer-core';
import { packageRoot } from '../../scripts/link-modules.mjs';
import { Workspace } from '../support/workspace.mjs';
import { FILE, legacyApp, program } from './programs.mjs';

const FIXED = 'owner: string | null = null;';

describe('typing an error, seeing it and fixing it', () => {
  let workspace, source, home, env;
  beforeAll(async () => {
    workspace = await legacyApp();
    source = workspace.read(FILE);
  });
  beforeEach(() => {
    workspace.write({ [FILE]: source });
    home = new Workspace({}, { modules: null });
    env = Object.fromEntries(
      ['CONFIG', 'DATA', 'STATE', 'CACHE'].map((kind) => [`XDG_${kind}_HOME`, home.path(kind)]),
    );
  });

  it('works in Neovim, set up as the manual says', async () => {
    const manual = readFileSync(path.join(packageRoot, 'docs/editors.md'), 'utf8');
    home.write({ 'init.lua': /```lua\n([^]*?)```/.exec(manual)[1] });
    const script = path.join(import.meta.dirname, 'neovim.lua');
    const { stdout, output } = await workspace.run(
      [
        program('nvim'),
        '--headless',
        '-u',
        home.path('init.lua'),
        FILE,
        '-c',
        `luafile ${script}`,
        '-c',
        'qall!',
      ],
      env,
    );
    expect(stdout).withContext(output).toBe('the old finding as a hint\nthe new error\nno error\n');
    expect(workspace.read(FILE)).toContain(FIXED);
  });

  it('works in VS Code, with the built extension, once the workspace is trusted', async () => {
    const code = [program('code-server'), '--extensions-dir', home.path('extensions')];
    home.write({
      'DATA/code-server/Machine/settings.json': { 'ng-strict.nodePath': process.execPath },
      'DATA/code-server/User/settings.json': {
        'security.workspace.trust.startupPrompt': 'never',
        'workbench.startupEditor': 'none',
        'workbench.secondarySideBar.defaultVisibility': 'hidden',
        'workbench.colorTheme': 'Default Light Modern',
        'chat.disableAIFeatures': true,
        'editor.minimap.enabled': false,
        'editor.quickSuggestions': { other: false },
        'editor.suggestOnTriggerCharacters': false,
        'extensions.autoCheckUpdates': false,
        'typescript.disableAutomaticTypeAcquisition': true,
        'files.autoSave': 'off',
      },
    });
    // It has a Node.js of its own beside it.
    Object.assign(env, {
      PATH: `${path.dirname(code[0])}${path.delimiter}${process.env.PATH}`,
      EXTENSIONS_GALLERY: '{}',
    });
    await home.ok(
      [...code, '--install-extension', path.join(packageRoot, 'editors/vscode/ng-strict.vsix')],
      env,
    );
    const server = home.start(
      [
        ...code,
        '--auth',
        'none',
        '--bind-addr',
        '127.0.0.1:0',
        '--disable-telemetry',
        '--disable-update-check',
      ],
      env,
    );
    const browser = await puppeteer.launch({
      executablePath: process.env.CHROME_BIN ?? '/usr/bin/chromium',
      args: ['--no-sandbox'],
    });
    const page = await browser.newPage();
    try {
      const [url] = /http:\/\/127\.0\.0\.1:\d+/.exec(await server.until(/listening on http:\S+\//));
      const see = (selector, text) =>
        page.waitForFunction(
          (all, part) =>
            [...document.querySelectorAll(all)].some((node) =>
              node.textContent.replaceAll('\u00a0', ' ').includes(part),
            ),
          {},
          selector,
          text,
        );
      const chord = async (...keys) => {
        for (const key of keys) {
          await page.keyboard.down(key);
        }
        for (const key of keys) {
          await page.keyboard.up(key);
        }
      };
      const pick = async (text, row) => {
        await chord('Control', 'p');
        await page.waitForSelector('.quick-input-widget input', { visible: true });
        await page.keyboard.type(text);
        await see('.quick-input-list .monaco-list-row.focused', row);
        await page.keyboard.press('Enter');
      };
      page.setDefaultTimeout(90_000);
      await page.setViewport({ width: 1100, height: 520 });
      const payload = JSON.stringify([
        ['openFile', `vscode-remote://${new URL(url).host}${workspace.path(FILE)}`],
      ]);
      await page.goto(`${url}/?${new URLSearchParams({ folder: workspace.root, payload })}`);
      await see('.statusbar', 'Restricted Mode');
      await see('.view-lines', 'title: string');
      expect(await page.$eval('.statusbar', (node) => node.textContent)).not.toContain('ng-strict');

      await pick('>Workspaces: Manage Workspace Trust', 'Manage Workspace Trust');
      await page.locator('.workspace-trust-editor .monaco-button::-p-text(Trust)').click();
      await see('.statusbar', 'ng-strict: 0 new, 1 accepted');
      await page.locator('.monaco-modal-editor-block .codicon-close').click();
      await page.locator('.view-line ::-p-text(length)').click();
      await page.keyboard.press('End');
      await page.keyboard.type('\nowner: string = null;');
      await see('.statusbar', 'ng-strict: 1 new, 1 accepted');
      // TypeScript's own errors about the half-typed line take a moment to go.
      await page.waitForFunction(() => document.querySelectorAll('.squiggly-error').length === 1);
      await page.keyboard.press('F8');
      await see('.marker-widget', 'ng-strict(TS2322)');
      // Until the light bulb shows, the editor may answer the key with "No code actions available".
      await page.waitForSelector('[class*="lightbulb-autofix"]');
      await chord('Control', '.');
      await see('.action-widget .focused', 'Fix TS2322');
      if (process.env.PICTURE) {
        await page.screenshot({ path: process.env.PICTURE });
      }
      await page.keyboard.press('Enter');
      await see('.view-lines', FIXED);
      await see('.statusbar', 'ng-strict: 0 new, 1 accepted');
      expect(await page.$$('.squiggly-error')).toEqual([]);
    } catch (error) {
      if (process.env.PICTURE) {
        await page.screenshot({ path: process.env.PICTURE });
      }
      throw error;
    } finally {
      await browser.close();
      await server.stop('SIGKILL');
    }
  });
});
