import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import * as path from 'node:path';

export function readAsset(name: 'script.js' | 'style.css'): string {
  return readFileSync(path.join(__dirname, name), 'utf8').replaceAll('\r', '');
}

/** Formats the start of a page that loads nothing, and runs only the given script. */
export function formatPageHead(title: string, script?: string): string {
  const style = readAsset('style.css');
  const allow = (text: string): string =>
    `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src ${script ? allow(script) : "'none'"}; style-src ${allow(style)}">
<title>${title}</title>
<style>${style}</style>`;
}
