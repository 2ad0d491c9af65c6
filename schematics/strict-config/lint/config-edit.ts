import type * as ts from 'typescript';
import { findAll } from '../../../src/ngtsc/syntax';
import type { Ts } from '../../../src/ngtsc/toolchain';
import { lineEndingOf } from '../../../src/util/files/text';

export const RULE = '@typescript-eslint/no-explicit-any';

export type Level = 'warn' | 'error';

/** The new text of an ESLint config, or why it needs no edit (`kept`) or cannot be edited. */
export type LintEdit =
  { readonly text: string } | { readonly kept: string } | { readonly refused: string };

/** Matches the typescript-eslint presets that make the rule an error. */
const STRICT_PRESET =
  /tseslint\.configs\.(recommended|strict|all)|@typescript-eslint\/(recommended|strict|all)/;
/** Matches the presets and `plugins` entries that load the typescript-eslint plugin. */
const PLUGIN =
  /tseslint\.configs\.|plugin:@typescript-eslint\/|plugin:@angular-eslint\/recommended|["']@typescript-eslint(\/eslint-plugin)?["']\s*[:,\]]/;
/** Matches a quoted `files` glob for all TypeScript files, such as `'*.ts'` or `'*.{js,ts}'`. */
const TYPESCRIPT_FILES = /["'](\*\*\/|src\/\*\*\/)?\*\.(ts|\{[^}]*\bts\b[^}]*\})["']/;

/**
 * Sets `no-explicit-any` in the block for TypeScript files of an ESLint config. The config can be
 * flat or legacy, in JavaScript or JSON.
 */
export function setRule(ts: Ts, name: string, text: string, level: Level): LintEdit {
  const isJson = !/\.[cm]?[jt]s$/.test(name);
  const file = isJson
    ? ts.parseJsonText(name, text)
    : ts.createSourceFile(name, text, ts.ScriptTarget.Latest);
  const valueOf = (object: ts.ObjectLiteralExpression, key: string): ts.Expression | undefined =>
    object.properties
      .filter(ts.isPropertyAssignment)
      .findLast((item) => (item.name as ts.Identifier).text === key)?.initializer;

  const objects = findAll(ts, file, ts.isObjectLiteralExpression);
  const isFlat = name.includes('eslint.config.');
  const forTypeScript = objects.filter((object) =>
    TYPESCRIPT_FILES.test(valueOf(object, 'files')?.getText(file) ?? ''),
  );
  const forAll = objects.filter(
    (object) =>
      !valueOf(object, 'files') &&
      (valueOf(object, 'rules') ??
        (isFlat ? undefined : (valueOf(object, 'extends') ?? valueOf(object, 'plugins')))),
  );
  const ruleIn = (object: ts.ObjectLiteralExpression): ts.Expression | undefined => {
    const rules = valueOf(object, 'rules');
    return rules && ts.isObjectLiteralExpression(rules) ? valueOf(rules, RULE) : undefined;
  };
  // In a flat config the last block wins. In a legacy config an `overrides` block wins.
  const blocks = isFlat
    ? [...forAll, ...forTypeScript].sort((a, b) => a.pos - b.pos)
    : [...forAll, ...forTypeScript];
  const block =
    blocks.findLast(ruleIn) ??
    forTypeScript.find((object) => PLUGIN.test(object.getText(file))) ??
    forTypeScript[0] ??
    forAll[0];
  if (!PLUGIN.test(text) && !text.includes(RULE)) {
    return { refused: 'does not load the @typescript-eslint plugin' };
  }
  const rules = block && valueOf(block, 'rules');
  if (
    !block ||
    (rules && !ts.isObjectLiteralExpression(rules)) ||
    (!rules && /\brules\b/.test(block.getText(file).replace(/\[[^]*\]/, '')))
  ) {
    return { refused: 'is too dynamic to edit' };
  }

  const quote = isJson ? '"' : (/['"]/.exec(block.getText(file))?.[0] ?? "'");
  const quoted = (word: string): string => quote + word + quote;
  const setting = ruleIn(block);
  if (setting) {
    const severity = ts.isArrayLiteralExpression(setting)
      ? (setting.elements[0] ?? setting)
      : setting;
    // Each level has two spellings, so halving the index gives 0, 1 or 2, or -1 if it is unknown.
    const rank =
      ['off', '0', 'warn', '1', 'error', '2'].indexOf(
        severity.getText(file).replace(/['"`]/g, ''),
      ) >> 1;
    if (rank < 0) {
      return { refused: 'computes the level of the rule' };
    }
    return rank >= (level === 'warn' ? 1 : 2)
      ? { kept: 'it is on' }
      : { text: text.slice(0, severity.getStart(file)) + quoted(level) + text.slice(severity.end) };
  }
  if (level === 'warn' && STRICT_PRESET.test(text)) {
    return { kept: 'a preset makes it an error' };
  }
  const entry = `${quoted(RULE)}: ${quoted(level)}`;
  return {
    text: rules
      ? append(file, rules, entry)
      : append(file, block, `${isJson ? '"rules"' : 'rules'}: { ${entry} }`),
  };
}

/**
 * Returns the file's text with a property added to the end of an object, formatted like the
 * property before it. As the last property, it overrides any spread.
 */
function append(file: ts.SourceFile, object: ts.ObjectLiteralExpression, member: string): string {
  const { text } = file;
  const last = object.properties.at(-1);
  if (!last) {
    const close = object.end - 1;
    const isTight = text[close - 1] === '{';
    return (
      text.slice(0, object.getStart(file) + 1) +
      ` ${member}${isTight ? ' ' : ''}` +
      text.slice(object.getStart(file) + 1)
    );
  }
  const margin = /[\r\n]([ \t]*)$/.exec(text.slice(0, last.getStart(file)))?.[1];
  const { hasTrailingComma, end } = object.properties;
  const restOfLine = /^[ \t]*(\/\/[^\r\n]*)?(?=[\r\n])/.exec(text.slice(end))?.[0];
  if (margin === undefined || restOfLine === undefined) {
    return `${text.slice(0, last.end)}, ${member}${text.slice(last.end)}`;
  }
  const [before, after] = hasTrailingComma ? ['', ','] : [',', ''];
  return (
    text.slice(0, end) +
    before +
    restOfLine +
    lineEndingOf(text) +
    margin +
    member +
    after +
    text.slice(end + restOfLine.length)
  );
}
