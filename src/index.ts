export { runCheck, type RunCheckOptions } from './gate/run-check';
export type { Finding, Location, RelatedLocation, Severity } from './model/finding';
export type { JudgedFinding, Verdict } from './model/verdict';
export { UserError } from './util/user-error';
export { defineCheck } from './model/check';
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
} from './model/check';
export type * from './model/template-nodes';
export { ancestorsOf, attributeOf, descendantsOf, withoutParentheses } from './model/template-walk';
export { registerChecks, type RegisterChecksOptions } from './workspace/register-checks';
