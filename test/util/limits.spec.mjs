import { checkOnce } from '../../dist/src/engine/client.js';
import { codes, Project } from '../support/compile.mjs';
import { component } from '../support/fixtures.mjs';

const viewing = (template) => ({ 'src/a.ts': component('a.html'), 'src/a.html': template });
const nested = (depth, open, inside, close) => open.repeat(depth) + inside + close.repeat(depth);

const REFUSED = [
  ['a large template', viewing('a'.repeat(5_100_000)), /^src\/a.html: it has 5.1 MB/],
  ['deep elements', viewing(nested(501, '<b>', '', '</b>')), /^src\/a.html: it is nested/],
  ['deep blocks', viewing(nested(3000, '@if (1) {', '', '}')), /^src\/a.html: it is nested/],
  [
    'a deep expression',
    viewing(`{{ ${nested(3000, '[', '', ']')} }}`),
    /^src\/a.html: it is nested/,
  ],
  [
    'a deep inline template',
    { 'src/a.ts': component('<b>'.repeat(3000)) },
    /^src\/a.ts: it is nested/,
  ],
  [
    'a deep source',
    { 'src/a.ts': `export const a = ${nested(6000, '[', '', ']')};` },
    /^src\/a.ts: it is nested/,
  ],
  ['a large source', { 'src/a.ts': ' '.repeat(20_100_000) }, /^src\/a.ts: it has 20.1 MB/],
  [
    'a deep config',
    { 'tsconfig.json': nested(101, '{"a":', '1', '}') },
    /^tsconfig.json: it is nested/,
  ],
];

describe('[slow] the limits', () => {
  for (const [what, files, message] of REFUSED) {
    it(`refuse ${what} by name`, () =>
      expectAsync(checkOnce(new Project(files).request)).toBeRejectedWithError(message));
  }

  it('leave room for all that is within them', async () => {
    const { request } = new Project({
      ...viewing(nested(490, '<b>', '{{ gone }}', '</b>')),
      'src/b.ts': `export const b: number = ${"'a' + ".repeat(4900)}'a';`,
    });
    expect(codes(await checkOnce(request))).toEqual(['TS2339', 'TS2322']);
  });
});
