import * as path from 'node:path';
import { readText } from '../util/files/text';

/** Reads a page of the manual that is in the package. Links to other pages become plain text. */
function readPage(name: string): string | undefined {
  return readText(path.join(__dirname, '../../../docs', name))
    ?.replaceAll('\r', '')
    .replace(/\[([^\]\n]+)\]\([^)\s]*(\.md|#)[^)\s]*\)/g, '$1');
}

export function readCheckPage(name: string): string | undefined {
  const file = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  return /^[a-z]\w+$/.test(name) ? readPage(`checks/${file}.md`) : undefined;
}

/** Reads the section of docs/errors.md whose heading names one of the compilers' codes. */
export function readErrorSection(code: string): string | undefined {
  return readPage('errors.md')
    ?.split(/^(?=## )/m)
    .find((section) => /^## (.*?):/.exec(section)?.[1]?.split(', ').includes(code));
}
