import { isDeepStrictEqual } from 'node:util';
import * as fc from 'fast-check';
import { parseJsonObject } from '../../../dist/src/util/json/parse.js';
import { rewriteJson } from '../../../dist/src/util/json/rewrite.js';

const edit = (text, change) => {
  const json = parseJsonObject(text, 'a.json');
  change(json);
  return rewriteJson(text, 'a.json', json);
};

describe('rewriteJson', () => {
  const addB = (json) => (json.b = 2);
  const cases = {
    'a comment after the last member': [
      '{\n  "a": 1 // one\n}',
      '{\n  "a": 1, // one\n  "b": 2\n}',
    ],
    'a trailing comma': ['{\n  "a": 1,\n}', '{\n  "a": 1,\n  "b": 2,\n}'],
    'tabs and CRLF': ['{\r\n\t"a": 1\r\n}\r\n', '{\r\n\t"a": 1,\r\n\t"b": 2\r\n}\r\n'],
    'one line': ['{ "a": 1 }', '{ "a": 1, "b": 2 }'],
    'an empty object': ['{}', '{\n  "b": 2\n}'],
    'only a comment inside': ['{\n  // none\n}', '{\n  // none\n  "b": 2\n}'],
  };
  for (const [name, [before, after]] of Object.entries(cases)) {
    it(`adds and removes a member with ${name}`, () => {
      expect(edit(before, addB)).toBe(after);
      expect(edit(after, (json) => delete json.b)).toBe(before);
    });
  }

  it('edits the last of duplicate keys, which is the one that counts', () => {
    expect(edit('{ "a": 1, "a": 2 }', (json) => (json.a = 3))).toBe('{ "a": 1, "a": 3 }');
  });

  it('reaches any value from any other and keeps the comments around them', async () => {
    const key = fc.constantFrom('a', 'b', 'c', 'd"');
    const { object } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom(1, true, null, '//', ','),
        fc.array(tie('value'), { maxLength: 3 }),
        tie('object'),
      ),
      object: fc.dictionary(key, tie('value'), { maxKeys: 3, noNullPrototype: true }),
    }));
    const property = fc.property(
      object,
      object,
      fc.constantFrom(0, 2, 4, '\t'),
      fc.boolean(),
      (from, to, indent, isCrlf) => {
        const text = `// head\n${JSON.stringify(from, null, indent)} /* tail */\n`.replaceAll(
          '\n',
          isCrlf ? '\r\n' : '\n',
        );
        const result = rewriteJson(text, 'a.json', to);
        return (
          isDeepStrictEqual(parseJsonObject(result, ''), to) &&
          /^\/\/ head[^]*tail/.test(result) &&
          !(isCrlf && /[^\r]\n/.test(result))
        );
      },
    );
    await expectAsync(fc.assert(property, { seed: 7, numRuns: 2000 })).toBeResolved();
  });
});
