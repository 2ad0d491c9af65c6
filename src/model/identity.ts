import { createHash } from 'node:crypto';

/** What a finding is, apart from where it sits and how it is worded. */
export interface Identity {
  /** The declarations or elements around it, outermost first, joined by ` > `. */
  readonly scope: string;
  /** The flagged source between `«` and `»`, with a little of its context. */
  readonly text: string;
  /** Digests of its statement and of the one before. They only tell identical findings apart. */
  readonly hint: string;
}

export const SCOPE_SEPARATOR = ' > ';

const NUMBER = String.raw`0[xob][\da-f_]+|(?:\d[\d_]*\.?[\d_]*|(?<![\w$)\].?!])\.\d[\d_]*)(?:e[+-]?\d+)?`;
const WORD = new RegExp(String.raw`${NUMBER}|[\p{L}\p{N}_$]+|[«»]`, 'giu');
const STRING_OR_COMMENT =
  /('(?:\\.|[^\\'\r\n])*'|"(?:\\.|[^\\"\r\n])*"|`(?:\\[^]|[^\\`])*`)|\/\/[^\r\n]*|\/\*[^]*?(?:\*\/|$)|<!--[^]*?(?:-->|$)/g;
/** An excerpt needs a few dozen words, so this much of a longer text is plenty. */
const MAX_SCANNED = 20_000;
const MAX_PUNCTUATION = 12;

/**
 * The names and numbers of a text. A formatter may change anything else: white space, quotes,
 * parentheses, commas, the spelling of a number.
 */
export function wordsOf(text: string): string {
  let words = '';
  for (const word of text.match(WORD) ?? []) {
    words += `${/^[\d.]/.test(word) ? Number(word.replaceAll('_', '')) : word} `;
  }
  return words;
}

/** The start of some source, on one line and without comments. Layout does not move the cut. */
export function excerpt(source: string, maxWords: number): string {
  const text = source
    .slice(0, MAX_SCANNED)
    .replace(STRING_OR_COMMENT, (_comment, string: string | undefined) => string ?? ' ')
    .replace(/[\s\p{Cc}«»]+/gu, ' ')
    .trim();
  let seen = 0;
  let end = 0;
  for (const match of text.matchAll(WORD)) {
    if (++seen > maxWords) {
      return `${text.slice(0, end)}…`;
    }
    end = match.index + match[0].length;
  }
  return text.length > end + MAX_PUNCTUATION ? `${text.slice(0, end + MAX_PUNCTUATION)}…` : text;
}

export function hintOf(statement: string, previous: string): string {
  const digest = (source: string): string =>
    createHash('sha256')
      .update(wordsOf(excerpt(source, 30)))
      .digest('hex')
      .slice(0, 4);
  return `${digest(statement)}.${digest(previous)}`;
}
