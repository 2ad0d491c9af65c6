import { removeUnderlines } from './underlines';

/**
 * One test case for a check. Mark each expected finding with a line of `~` under its span. A case
 * without underlines expects no findings. A plain string is short for `{ template }`.
 */
export interface CheckCase {
  readonly template?: string;
  /** The class body of the component that has the template. */
  readonly members?: string;
  /** The names in the component's `imports`. `CommonModule` is always included. */
  readonly imports?: readonly string[];
  /** The code before the component. If there is no template, this is the text under test. */
  readonly source?: string;
  /**
   * The text under test after the fixes. With `strict`, a case that omits this must have no fix.
   */
  readonly fixed?: string;
  /** Text that the first finding's message must contain. */
  readonly message?: string;
}

/** Returns a case's TypeScript file: its source, plus a component if the case has a template. */
export function createCaseSource(
  { template, members = '', imports = [], source = '' }: CheckCase,
  index: number,
): string {
  return template === undefined
    ? `${removeUnderlines(source)}\nexport {};`
    : `${source}
import { CommonModule as CaseCommon } from '@angular/common';
import * as caseCore from '@angular/core';
@caseCore.Component({ selector: 'case-root', standalone: true, imports: [${['CaseCommon', ...imports].join(', ')}], templateUrl: './case-${index}.html' })
export class Case {
${members}
}`;
}
