import { createHash } from 'node:crypto';

/** What identifies a finding, independent of its line number and the wording of its message. */
export interface Identity {
  /** The declarations or elements around the finding, outermost first, joined by ` > `. */
  readonly scope: string;
  /** The flagged source between `«` and `»`, with a little of its context. */
  readonly text: string;
  /**
   * Hashes of the finding's statement and of the previous statement. They tell otherwise identical
   * findings apart, and show that a statement has moved together with its neighbour.
   */
  readonly hint: string;
  /**
   * The statement or binding that contains the finding, without the code nested in it. Baseline
   * format 1 does not store it.
   */
  readonly statement?: string | undefined;
  /**
   * A hash that shows whether a declaration is the same after a move or a rename. It is made of the
   * body of the finding's function, the names of its field's class members, or its template.
   * Baseline formats 1 and 2 do not store it.
   */
  readonly body?: string | undefined;
  /**
   * For a value that does not fit its target, the kinds of type that do not fit, such as `null` or
   * `null object`. Baseline formats 1 and 2 do not store it.
   */
  readonly mismatch?: string | undefined;
  /** Details that only the compiler can supply. A baseline does not store them. */
  readonly context?: IdentityContext | undefined;
}

export interface IdentityContext {
  readonly isInTemplate: boolean;
  /** Whether the innermost declaration has no function body, like a property or a constant. */
  readonly isField: boolean;
  /** For a finding in a template, the selector of its component. */
  readonly selector?: string | undefined;
  /**
   * The names in the finding's code that the workspace declares, and so may have renamed. Each maps
   * to the names declared in the same scope, either listed one by one or abbreviated as
   * `ALL_TOP_LEVEL_NAMES` or `file#Type`.
   */
  readonly names: Readonly<Record<string, readonly string[]>>;
}

/** A statement or binding of a file, with or without a finding. */
export interface Statement extends Pick<Identity, 'scope'> {
  readonly statement: string;
  /** The previous statement or sibling, from which the second half of a hint is computed. */
  readonly previous: string;
  readonly isInTemplate: boolean;
}

/** The `body` of an identity whose declaration has too little code to be recognised by. */
export const NO_BODY_HASH = '-';

/** A placeholder for all the top-level names of a program. */
export const ALL_TOP_LEVEL_NAMES = '*';

export const SCOPE_SEPARATOR = ' > ';

/** A numeric literal in any notation: `0xff`, `1_000`, `1.5`, `.5`, `1e3`. */
const NUMBER = String.raw`0[xob][\da-f_]+|(?:\d[\d_]*\.?[\d_]*|(?<![\w$)\].?!])\.\d[\d_]*)(?:e[+-]?\d+)?`;
/** A number, a name, or one of the `«»` markers around the flagged text. */
const WORD = new RegExp(String.raw`${NUMBER}|[\p{L}\p{N}_$]+|[«»]`, 'giu');
/** A string literal (group 1), or a JavaScript or HTML comment. */
const STRING_OR_COMMENT =
  /('(?:\\.|[^\\'\r\n])*'|"(?:\\.|[^\\"\r\n])*"|`(?:\\[^]|[^\\`])*`)|\/\/[^\r\n]*|\/\*[^]*?(?:\*\/|$)|<!--[^]*?(?:-->|$)/g;
/** The most characters that are scanned for an excerpt, which needs only a few dozen words. */
const MAX_SCANNED_CHARACTERS = 20_000;
/** The most characters that an excerpt keeps after its last word. */
const MAX_TRAILING_PUNCTUATION = 12;
/** A number, a name, a `«»` marker, or one character of an operator. */
const TOKEN = new RegExp(String.raw`${NUMBER}|[\p{L}\p{N}_$]+|[«»=!<>+*/%&|?:@-]`, 'giu');
/** The keywords that codemods add and remove without changing what the code means. */
const IGNORED_KEYWORDS = new Set([
  'this',
  'private',
  'protected',
  'public',
  'readonly',
  'override',
]);

/** The most words of a statement that an identity keeps. */
export const MAX_STATEMENT_WORDS = 20;

/**
 * Returns the names and numbers of a text, each followed by a space. The result ignores what a
 * formatter may change: white space, quotes, parentheses, commas and the notation of numbers.
 */
export function extractWords(text: string): string {
  let words = '';
  for (const word of text.match(WORD) ?? []) {
    words += `${/^[\d.]/.test(word) ? Number(word.replaceAll('_', '')) : word} `;
  }
  return words;
}

/** Returns the names, numbers and operators of a text, without the `IGNORED_KEYWORDS`. */
export function extractTokens(text: string): string[] {
  return (text.match(TOKEN) ?? [])
    .filter((token) => !IGNORED_KEYWORDS.has(token))
    .map((token) => (/^[\d.]/.test(token) ? String(Number(token.replaceAll('_', ''))) : token));
}

export function isName(token: string): boolean {
  return /^[\p{L}_$]/u.test(token);
}

/**
 * Returns the first `maxWords` words of source code, on one line and without comments. The limit
 * counts words, so reformatting the code does not change where it is cut off.
 */
export function createExcerpt(source: string, maxWords: number): string {
  const text = source
    .slice(0, MAX_SCANNED_CHARACTERS)
    .replace(STRING_OR_COMMENT, (_comment, string: string | undefined) => string ?? ' ')
    .replace(/[\s\p{Cc}«»]+/gu, ' ')
    .trim();
  let wordCount = 0;
  let end = 0;
  for (const match of text.matchAll(WORD)) {
    if (++wordCount > maxWords) {
      return `${text.slice(0, end)}…`;
    }
    end = match.index + match[0].length;
  }
  return text.length > end + MAX_TRAILING_PUNCTUATION
    ? `${text.slice(0, end + MAX_TRAILING_PUNCTUATION)}…`
    : text;
}

/** Returns the first characters of a hash. Baselines store these, so the algorithm cannot change. */
export function hashWords(words: string, length: number): string {
  return createHash('sha256').update(words).digest('hex').slice(0, length);
}

/** Returns one half of an `Identity.hint`. */
export function hashStatement(source: string): string {
  return hashWords(extractWords(createExcerpt(source, 30)), 4);
}

/** The second half of the hint of a statement that is the first in its block. */
export const NO_STATEMENT_HASH = hashStatement('');

/** Returns an `Identity.hint`: short hashes of a statement and of the statement before it. */
export function createIdentityHint(statement: string, previous: string): string {
  return `${hashStatement(statement)}.${hashStatement(previous)}`;
}
