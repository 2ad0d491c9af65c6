import * as path from 'node:path';
import { type Diagnostic, DiagnosticSeverity } from 'vscode-languageserver';
import type { JudgedFinding } from '../model/verdict';
import { readText } from '../util/files/text';
import type { Sheet } from './sheet';

/** How to show the findings that the baseline accepts. */
export type Baselined = 'hint' | 'off' | 'warning';

/** Returns the mapper for the checked text of a file, given its workspace-relative path. */
export type SheetOf = (file: string) => Sheet;

export const SOURCE = 'ng-strict';

export function toDiagnostic(
  finding: JudgedFinding,
  sheetOf: SheetOf,
  baselined: Baselined,
): Diagnostic {
  const { file, code, message, severity, related } = finding;
  const { Error, Hint, Warning } = DiagnosticSeverity;
  const accepted = baselined === 'warning' ? Warning : Hint;
  return {
    range: sheetOf(file).rangeOf(finding),
    severity: finding.baselined ? accepted : severity === 'error' ? Error : Warning,
    code,
    source: SOURCE,
    message,
    relatedInformation: related.map((note) => ({
      location: { uri: sheetOf(note.file).uri, range: sheetOf(note.file).rangeOf(note) },
      message: note.message,
    })),
  };
}

/**
 * Reads the docs page of a built-in check as Markdown for a hover. Headings become bold text, and
 * links to other pages become plain text, because they would not work in an editor.
 */
export function explanationOf(code: string): string | undefined {
  const name = code.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  const page = /^[a-z]\w+$/.test(code)
    ? readText(path.join(__dirname, '../../docs/checks', `${name}.md`))
    : undefined;
  return page
    ?.replace(/^#+ (.*)$/gm, '**$1**')
    .replace(/\[([^\]\n]+)\]\([^)\s]+\.md[^)\s]*\)/g, '$1');
}
