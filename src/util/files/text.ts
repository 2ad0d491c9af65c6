import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { assertSizeWithinLimit } from '../limits';
import { getErrorCode, getErrorMessage, UserError } from '../user-error';
import { getRelativePath } from './paths';

/** How a file's text is stored. `latin1` stands for any legacy code page: it round-trips bytes. */
export type Encoding = 'utf8' | 'utf8-bom' | 'utf16le' | 'utf16be' | 'latin1';

export interface DecodedText {
  /** The text, without a byte-order mark. */
  readonly text: string;
  readonly encoding: Encoding;
}

/** Reads a file's text, or returns undefined if there is no such file. */
export type ReadText = (file: string) => string | undefined;

export function decodeText(bytes: Buffer): DecodedText {
  const getBytesAfterBom = (): Buffer => Buffer.from(bytes.subarray(2, bytes.length & ~1));
  if (bytes[0] === 0xff && bytes[1] === 0xfe) {
    return { text: getBytesAfterBom().toString('utf16le'), encoding: 'utf16le' };
  }
  if (bytes[0] === 0xfe && bytes[1] === 0xff) {
    return { text: getBytesAfterBom().swap16().toString('utf16le'), encoding: 'utf16be' };
  }
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) {
    return { text: bytes.toString('utf8', 3), encoding: 'utf8-bom' };
  }
  const encoding = isUtf8(bytes) ? 'utf8' : 'latin1';
  return { text: bytes.toString(encoding), encoding };
}

export function encodeText({ text, encoding }: DecodedText): Buffer {
  switch (encoding) {
    case 'utf8-bom':
      return Buffer.from(`\uFEFF${text}`);
    case 'utf16le':
      return Buffer.from(`\uFEFF${text}`, 'utf16le');
    case 'utf16be':
      return Buffer.from(`\uFEFF${text}`, 'utf16le').swap16();
    default:
      return Buffer.from(text, encoding);
  }
}

/** Reads and decodes a file, or returns undefined if there is no such file. */
export function readDecoded(file: string): DecodedText | undefined {
  const name = getRelativePath(process.cwd(), file);
  try {
    assertSizeWithinLimit('file', name, statSync(file).size);
    return decodeText(readFileSync(file));
  } catch (error) {
    if (error instanceof UserError) {
      throw error;
    }
    if (['ENOENT', 'ENOTDIR', 'EISDIR'].includes(getErrorCode(error) ?? '')) {
      return undefined;
    }
    throw new UserError(
      name,
      `cannot be read (${getErrorMessage(error)}).`,
      'Check the permissions of the file.',
    );
  }
}

export const readText: ReadText = (file) => readDecoded(file)?.text;

/** Returns the first line ending of a text, or `\n` if it has none. */
export function detectLineEnding(text: string): string {
  return /\r\n|\n|\r/.exec(text)?.[0] ?? '\n';
}

/** Returns the kind of quote that a source file's imports use. */
export function detectQuote(text: string): string {
  return /\bfrom\s+(["'])/.exec(text)?.[1] ?? "'";
}
