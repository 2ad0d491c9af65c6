import { type Diagnostic, DiagnosticSeverity } from 'vscode-languageserver';
import type { JudgedFinding } from '../model/verdict';
import { readCheckPage } from '../reporters/docs-pages';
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
 * Reads the docs page of a built-in check as Markdown for a hover, with bold text for headings.
 */
export function readCheckDocs(code: string): string | undefined {
  return readCheckPage(code)?.replace(/^#+ (.*)$/gm, '**$1**');
}
