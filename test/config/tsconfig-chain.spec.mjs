import { readTsConfigChain, findEffectiveSetting } from '../../dist/src/config/tsconfig-chain.js';
import { Workspace } from '../support/workspace.mjs';

const chainOf = (files) =>
  readTsConfigChain(new Workspace(files, { modules: null }).root, 'tsconfig.json');
const strictIn = (files) => findEffectiveSetting(chainOf(files), 'compilerOptions', 'strict');
const strict = (value) => ({ compilerOptions: { strict: value } });

describe('a tsconfig chain', () => {
  it('lets the last of several bases win', () => {
    const setting = strictIn({
      'tsconfig.json': { extends: ['./a', './b.json'] },
      'a.json': strict(true),
      'b.json': strict(false),
    });
    expect([setting.value, setting.file.name]).toEqual([false, 'b.json']);
  });

  it('finds a base in a package', () => {
    for (const name of ['base', 'base/tsconfig.json', 'base/tsconfig']) {
      const files = {
        'tsconfig.json': { extends: name },
        'node_modules/base/package.json': {},
        'node_modules/base/tsconfig.json': strict(true),
      };
      expect(strictIn(files).value).toBeTrue();
    }
  });

  const text = '// a comment\n{\n\t"compilerOptions": { "strict": true, /* é */ },\n}\n';
  const saved = {
    'comments and trailing commas': text,
    'a BOM and CRLF': `\uFEFF${text.replaceAll('\n', '\r\n')}`,
    'UTF-16 LE': Buffer.from(`\uFEFF${text}`, 'utf16le'),
    'UTF-16 BE': Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
    'a legacy code page': Buffer.from(text, 'latin1'),
  };
  for (const [how, content] of Object.entries(saved)) {
    it(`reads a file saved with ${how}`, () =>
      expect(strictIn({ 'tsconfig.json': content }).value).toBeTrue());
  }

  const faults = [
    [{}, /^tsconfig.json: there is no such tsconfig/],
    [
      { 'tsconfig.json': '{\n  "a" 1 }' },
      /^tsconfig.json:2:7: this is not valid JSON \(colon expected\)/,
    ],
    [{ 'tsconfig.json': '[]' }, /not an object/],
    [{ 'tsconfig.json': { compilerOptions: [] } }, /"compilerOptions" is not an object/],
    [{ 'tsconfig.json': { extends: 1 } }, /neither a path nor a list/],
    [{ 'tsconfig.json': { extends: './gone' } }, /extends ".\/gone", which does not exist/],
    [
      { 'tsconfig.json': { extends: './a' }, 'a.json': { extends: './tsconfig' } },
      /^a.json: .*tsconfig.json → a.json → tsconfig.json/,
    ],
  ];
  for (const [files, message] of faults) {
    it(`refuses with ${message.source}`, () => expect(() => chainOf(files)).toThrowError(message));
  }
});
