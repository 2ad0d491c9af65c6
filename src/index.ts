export { runCheck, type RunCheckOptions } from './gate/run-check';
export type { Finding, Location, RelatedLocation, Severity } from './findings/finding';
export type { JudgedFinding, Verdict } from './findings/verdict';
export { UserError } from './user-error';
export { defineCheck } from './checks/api/check';
export type {
  Check,
  Directive,
  Fix,
  KnownDirective,
  NeededImport,
  Plugin,
  Renderings,
  Report,
  Retyped,
  SourceContext,
  TemplateContext,
  TextEdit,
  Visitor,
} from './checks/api/check';
export type * from './checks/api/nodes';
export { ancestorsOf, attributeOf, descendantsOf, withoutParentheses } from './checks/api/tree';
export { registerChecks, type RegisterChecksOptions } from '../schematics/shared/register-checks';
