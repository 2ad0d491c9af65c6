export { runCheck, type RunCheckOptions } from './gate/run-check';
export type { Finding, Location, RelatedLocation, Severity } from './findings/finding';
export type { JudgedFinding, Verdict } from './findings/verdict';
export { UserError } from './user-error';
