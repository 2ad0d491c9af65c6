import { createHash } from 'node:crypto';

/** What a finding is, apart from where it sits and how it is worded. */
export interface Identity {
  /** The declarations or elements around it, outermost first, joined by ` > `. */
  readonly scope: string;
  /** The flagged source between `«` and `»`, with a little of its context. */
  readonly text: string;
  /** Digests of its statement and of the one before. They only tell identical findings apart. */
  readonly hint: string;
  /** The statement or binding that holds it, without what is nested in that. Format 1 has none. */
  readonly statement?: string | undefined;
  /** What only the compiler knows. A baseline does not store it. */
  readonly context?: IdentityContext | undefined;
}

export interface IdentityContext {
  readonly isInTemplate: boolean;
  /**
   * The names in it that the workspace declares, and so can have renamed. Each has the names that
   * are declared beside it, spelled out or as `TOP_LEVEL` or `file#Type`.
   */
  readonly names: Readonly<Record<string, readonly string[]>>;
}

/** A statement or binding of a file, with or without a finding. */
export type Statement = Pick<Identity, 'scope'> & { readonly statement: string };

/** Stands for all the top-level names of a program. */
export const TOP_LEVEL = '*';

export const SCOPE_SEPARATOR = ' > ';

const NUMBER = String.raw`0[xob][\da-f_]+|(?:\d[\d_]*\.?[\d_]*|(?<![\w$)\].?!])\.\d[\d_]*)(?:e[+-]?\d+)?`;
const WORD = new RegExp(String.raw`${NUMBER}|[\p{L}\p{N}_$]+|[«»]`, 'giu');
const STRING_OR_COMMENT =
  /('(?:\\.|[^\\'\r\n])*'|"(?:\\.|[^\\"\r\n])*"|`(?:\\[^]|[^\\`])*`)|\/\/[^\r\n]*|\/\*[^]*?(?:\*\/|$)|<!--[^]*?(?:-->|$)/g;
/** An excerpt needs a few dozen words, so this much of a longer text is plenty. */
const MAX_SCANNED = 20_000;
const MAX_PUNCTUATION = 12;
const TOKEN = new RegExp(String.raw`${NUMBER}|[\p{L}\p{N}_$]+|[«»=!<>+*/%&|?:@-]`, 'giu');
/** Codemods add and drop these without a change in meaning. */
const INCIDENTAL = new Set(['this', 'private', 'protected', 'public', 'readonly', 'override']);

export const STATEMENT_WORDS = 20;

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

/** The names, numbers and operators of a text, but for those that codemods add and drop. */
export function tokensOf(text: string): string[] {
  return (text.match(TOKEN) ?? [])
    .filter((token) => !INCIDENTAL.has(token))
    .map((token) => (/^[\d.]/.test(token) ? String(Number(token.replaceAll('_', ''))) : token));
}

export function isName(token: string): boolean {
  return /^[\p{L}_$]/u.test(token);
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
