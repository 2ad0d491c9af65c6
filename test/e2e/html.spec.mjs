import { pathToFileURL } from 'node:url';
import puppeteer from 'puppeteer-core';
import { writeHistory } from '../bench/baseline-history.mjs';
import { component, STRICT } from '../support/fixtures.mjs';
import { exampleWithNgStrict } from '../support/schematics.mjs';
import { Workspace } from '../support/workspace.mjs';

const REPORT = '--format html --output-file report.html';

describe('the HTML report, in Chromium,', () => {
  let browser;
  beforeAll(
    async () =>
      (browser = await puppeteer.launch({
        executablePath: process.env.CHROME_BIN ?? '/usr/bin/chromium',
        args: ['--no-sandbox'],
      })),
  );
  afterAll(() => browser.close());

  async function open(workspace) {
    const page = await browser.newPage();
    const events = [];
    page
      .on('request', (request) => events.push(request.url()))
      .on('pageerror', (error) => events.push(error))
      .on('console', (message) => events.push(message.text()));
    const url = pathToFileURL(workspace.path('report.html')).href;
    await page.goto(url);
    const textOf = (selector) => page.$eval(selector, (node) => node.innerText);
    return { page, textOf, others: () => events.filter((event) => event !== url) };
  }

  async function expectToFitPhone(page) {
    await page.setViewport({ width: 360, height: 740 });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(
      360,
    );
  }

  it('shows the debt, filters by keyboard, and follows the colour scheme', async () => {
    const workspace = await exampleWithNgStrict();
    await workspace
      .append('src/main.ts', 'export function added(a) {}\n')
      .run(`ng run shop:check ${REPORT}`);
    const { page, textOf, others } = await open(workspace);
    expect(await textOf('#verdict')).toBe('Failed tsconfig.ci.json');
    expect(await textOf('#totals')).toMatch(
      /New\s+1\s+In the baseline\s+14\s+--fix clears about\s+9/,
    );
    expect(await textOf('#flag')).toMatch(/strictPropertyInitialization\s+4/);
    expect(await textOf('#list li')).toMatch(/TS7006\s+src\/main.ts:5:23\s+new error/);

    expect(await textOf('#list li')).toContain('Raised by noImplicitAny.');

    await page.keyboard.press('Tab');
    await page.keyboard.press('Enter');
    expect(await textOf('#count')).toBe('1 of 15 · noImplicitOverride');
    await page.keyboard.press('Enter');
    await page.type('#search', 'CART.service');
    expect(await textOf('#count')).toBe('3 of 15');

    const background = async (value) => {
      await page.emulateMediaFeatures([{ name: 'prefers-color-scheme', value }]);
      return page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    };
    expect(await background('dark')).not.toBe(await background('light'));
    expect(others()).toEqual([]);
  });

  it('opens on the likely bugs', async () => {
    const workspace = new Workspace({
      'tsconfig.json': STRICT,
      'src/a.ts': component('{{ gone }}', 'name: string;'),
    });
    await workspace.run(`ng-strict check -p . ${REPORT}`);
    const { page, textOf } = await open(workspace);
    expect(await textOf('#count')).toBe('1 of 2');
    expect(await textOf('#list li')).toContain("The component has no 'gone'");
    await page.select('#state', '');
    expect(await page.$$eval('#list > li', (nodes) => nodes.length)).toBe(2);
  });

  it('keeps source text as text, and draws one page of 20,000 findings', async () => {
    const markup = '</script><!--<script><img src=x onerror=alert(1)>';
    const lines = Array.from(
      { length: 20_000 },
      (_, i) => `export const a${i}: 1 = '${i === 0 ? markup : i}';\n`,
    );
    const workspace = new Workspace({ 'tsconfig.json': STRICT, 'src/<b>.ts': lines.join('') });
    await workspace.run(`ng-strict check -p . ${REPORT}`);
    const { page, textOf, others } = await open(workspace);
    expect(await textOf('#list li')).toContain(markup);
    expect(await page.$$eval('img, b, #list > li', (nodes) => nodes.length)).toBe(100);
    await page.type('#search', 'a19999');
    expect(await textOf('#count')).toBe('1 of 20,000');
    await expectToFitPhone(page);
    expect(others()).toEqual([]);
  });

  it('of the progress draws the trend of 10,000 findings, and keeps names as text', async () => {
    const workspace = new Workspace({ CODEOWNERS: `* @<img/src=x>${'long'.repeat(40)}\n` });
    writeHistory(workspace.root, { revisions: 12, findings: 10_000 });
    await workspace.ok(`ng-strict progress ${REPORT}`);
    const { page, textOf, others } = await open(workspace);
    expect(await textOf('#totals')).toMatch(/Errors\s+[78],\d{3}\s.*\sAssertions\s+[12],\d{3}/);
    expect(await textOf('main')).toContain('@<img/src=x>');
    expect(await page.$$eval('img, svg rect', (nodes) => nodes.length)).toBe(12);
    await expectToFitPhone(page);
    const line = await page.$eval('path.errors', (node) => [
      node.getBoundingClientRect().width,
      getComputedStyle(node).stroke,
    ]);
    expect(line).toEqual([jasmine.any(Number), jasmine.stringMatching(/^rgb/)]);
    expect(line[0]).toBeGreaterThan(200);
    expect(others()).toEqual([]);
  });
});
