import type * as ts from 'typescript';
import { findAll } from '../../../src/ngtsc/syntax';
import type { Ts } from '../../../src/ngtsc/toolchain';
import { detectLineEnding } from '../../../src/util/files/text';

export const NO_EXPLICIT_ANY_RULE = '@typescript-eslint/no-explicit-any';

export type LintLevel = 'warn' | 'error';

/** The new text of an ESLint config, or why it needs no edit (`kept`) or cannot be edited. */
export type LintEdit =
  { readonly text: string } | { readonly kept: string } | { readonly refused: string };

/** Matches the typescript-eslint presets that make the rule an error. */
const STRICT_PRESET =
  /tseslint\.configs\.(recommended|strict|all)|@typescript-eslint\/(recommended|strict|all)/;
/** Matches the presets and `plugins` entries that load the typescript-eslint plugin. */
const LOADS_PLUGIN =
  /tseslint\.configs\.|plugin:@typescript-eslint\/|plugin:@angular-eslint\/recommended|["']@typescript-eslint(\/eslint-plugin)?["']\s*[:,\]]/;
/** Matches a quoted `files` glob for all TypeScript files, such as `'*.ts'` or `'*.{js,ts}'`. */
const TYPESCRIPT_FILES = /["'](\*\*\/|src\/\*\*\/)?\*\.(ts|\{[^}]*\bts\b[^}]*\})["']/;

/**
 * Sets `no-explicit-any` in the block for TypeScript files of an ESLint config. The config can be
 * flat or legacy, in JavaScript or JSON.
 */
export function setRule(ts: Ts, name: string, text: string, level: LintLevel): LintEdit {
  const isJson = !/\.[cm]?[jt]s$/.test(name);
  const file = isJson
    ? ts.parseJsonText(name, text)
    : ts.createSourceFile(name, text, ts.ScriptTarget.Latest);
  const getPropertyValue = (
    object: ts.ObjectLiteralExpression,
    key: string,
  ): ts.Expression | undefined =>
    object.properties
      .filter(ts.isPropertyAssignment)
      .findLast((item) => (item.name as ts.Identifier).text === key)?.initializer;

  const objects = findAll(ts, file, ts.isObjectLiteralExpression);
  const isFlat = name.includes('eslint.config.');
  const typeScriptBlocks = objects.filter((object) =>
    TYPESCRIPT_FILES.test(getPropertyValue(object, 'files')?.getText(file) ?? ''),
  );
  const globalBlocks = objects.filter(
    (object) =>
      !getPropertyValue(object, 'files') &&
      (getPropertyValue(object, 'rules') ??
        (isFlat
          ? undefined
          : (getPropertyValue(object, 'extends') ?? getPropertyValue(object, 'plugins')))),
  );
  const findRuleSetting = (object: ts.ObjectLiteralExpression): ts.Expression | undefined => {
    const rules = getPropertyValue(object, 'rules');
    return rules && ts.isObjectLiteralExpression(rules)
      ? getPropertyValue(rules, NO_EXPLICIT_ANY_RULE)
      : undefined;
  };
  // In a flat config the last block wins. In a legacy config an `overrides` block wins.
  const blocks = isFlat
    ? [...globalBlocks, ...typeScriptBlocks].sort((a, b) => a.pos - b.pos)
    : [...globalBlocks, ...typeScriptBlocks];
  const block =
    blocks.findLast(findRuleSetting) ??
    typeScriptBlocks.find((object) => LOADS_PLUGIN.test(object.getText(file))) ??
    typeScriptBlocks[0] ??
    globalBlocks[0];
  if (!LOADS_PLUGIN.test(text) && !text.includes(NO_EXPLICIT_ANY_RULE)) {
    return { refused: 'does not load the @typescript-eslint plugin' };
  }
  const rules = block && getPropertyValue(block, 'rules');
  if (
    !block ||
    (rules && !ts.isObjectLiteralExpression(rules)) ||
    (!rules && /\brules\b/.test(block.getText(file).replace(/\[[^]*\]/, '')))
  ) {
    return { refused: 'is too dynamic to edit' };
  }

  const quote = isJson ? '"' : (/['"]/.exec(block.getText(file))?.[0] ?? "'");
  const addQuotes = (word: string): string => quote + word + quote;
  const setting = findRuleSetting(block);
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
      : {
          text:
            text.slice(0, severity.getStart(file)) + addQuotes(level) + text.slice(severity.end),
        };
  }
  if (level === 'warn' && STRICT_PRESET.test(text)) {
    return { kept: 'a preset makes it an error' };
  }
  const entry = `${addQuotes(NO_EXPLICIT_ANY_RULE)}: ${addQuotes(level)}`;
  return {
    text: rules
      ? appendProperty(file, rules, entry)
      : appendProperty(file, block, `${isJson ? '"rules"' : 'rules'}: { ${entry} }`),
  };
}

/**
 * Returns the file's text with a property added to the end of an object, formatted like the
 * property before it. As the last property, it overrides any spread.
 */
function appendProperty(
  file: ts.SourceFile,
  object: ts.ObjectLiteralExpression,
  member: string,
): string {
  const { text } = file;
  const last = object.properties.at(-1);
  if (!last) {
    const close = object.end - 1;
    const hasNoInnerSpace = text[close - 1] === '{';
    return (
      text.slice(0, object.getStart(file) + 1) +
      ` ${member}${hasNoInnerSpace ? ' ' : ''}` +
      text.slice(object.getStart(file) + 1)
    );
  }
  const indent = /[\r\n]([ \t]*)$/.exec(text.slice(0, last.getStart(file)))?.[1];
  const { hasTrailingComma, end } = object.properties;
  const restOfLine = /^[ \t]*(\/\/[^\r\n]*)?(?=[\r\n])/.exec(text.slice(end))?.[0];
  if (indent === undefined || restOfLine === undefined) {
    return `${text.slice(0, last.end)}, ${member}${text.slice(last.end)}`;
  }
  const [before, after] = hasTrailingComma ? ['', ','] : [',', ''];
  return (
    text.slice(0, end) +
    before +
    restOfLine +
    detectLineEnding(text) +
    indent +
    member +
    after +
    text.slice(end + restOfLine.length)
  );
}
