import * as path from 'node:path';
import { type Diagnostic, DiagnosticSeverity } from 'vscode-languageserver';
import type { JudgedFinding } from '../model/verdict';
import { readText } from '../util/files/text';
import type { PositionMapper } from './position-mapper';

/** How to show the findings that the baseline accepts. */
export type BaselinedDisplay = 'hint' | 'off' | 'warning';

/** Returns the mapper for the checked text of a file, given its workspace-relative path. */
export type PositionMapperLookup = (file: string) => PositionMapper;

export const SOURCE = 'ng-strict';

export function toDiagnostic(
  finding: JudgedFinding,
  getMapper: PositionMapperLookup,
  baselined: BaselinedDisplay,
): Diagnostic {
  const { file, code, message, severity, related } = finding;
  const { Error, Hint, Warning } = DiagnosticSeverity;
  const baselinedSeverity = baselined === 'warning' ? Warning : Hint;
  return {
    range: getMapper(file).getRange(finding),
    severity: finding.baselined ? baselinedSeverity : severity === 'error' ? Error : Warning,
    code,
    source: SOURCE,
    message,
    relatedInformation: related.map((note) => ({
      location: { uri: getMapper(note.file).uri, range: getMapper(note.file).getRange(note) },
      message: note.message,
    })),
  };
}

/**
 * Reads the docs page of a built-in check as Markdown for a hover. Headings become bold text, and
 * links to other pages become plain text, because they would not work in an editor.
 */
export function readCheckDocs(code: string): string | undefined {
  const name = code.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  const page = /^[a-z]\w+$/.test(code)
    ? readText(path.join(__dirname, '../../../docs/checks', `${name}.md`))
    : undefined;
  return page
    ?.replace(/^#+ (.*)$/gm, '**$1**')
    .replace(/\[([^\]\n]+)\]\([^)\s]+\.md[^)\s]*\)/g, '$1');
}
