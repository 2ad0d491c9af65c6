import type { Check } from '../model/check';
import { ineffectiveTemplateGuard } from '../checks/built-in/ineffective-template-guard';
import { directiveGuards } from './directive-guards';
import { plainTemplates } from './plain-templates';

/** The checks whose fixes are the work of `typed-templates`. */
export function typingChecks(directiveFile: string): Check[] {
  return [ineffectiveTemplateGuard, directiveGuards, plainTemplates(directiveFile)];
}
