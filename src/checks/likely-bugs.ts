import type { TemplateContext } from '../model/check';
import type { Finding, Location } from '../model/finding';
import type { Read, Span } from '../model/template-nodes';
import { descendantsOf } from '../model/template-walk';
import { isAssignedInTemplate } from '../analysis/member-assignments';

const NOT_CALLED = 'The function is never called.';
const NOT_READ = 'The signal is never read, so its value is not what is used.';
const NEVER_RENDERS = 'The directive is not imported, so the content never renders.';

/** The run-time effect of each compiler diagnostic that indicates a bug, whatever the types are. */
const RUNTIME_EFFECTS: Readonly<Record<string, string>> = {
  NG8001: 'No component has this name here, so it renders as an empty tag.',
  NG8002: 'Nothing takes this binding, so it does nothing.',
  NG8003: 'No directive is exported by this name, so Angular throws when this renders.',
  NG8004: 'There is no such pipe here, so Angular throws when this renders.',
  NG8101: 'This is an event of that name and no two-way binding, so nothing is bound.',
  NG8103: NEVER_RENDERS,
  NG8104: 'This is a plain attribute and no binding, so it does nothing.',
  NG8105: 'Without `let` there is no loop, so nothing renders.',
  NG8109: NOT_READ,
  NG8111: NOT_CALLED,
  NG8116: NEVER_RENDERS,
  NG8117: NOT_CALLED,
  TS2801: 'The promise is not awaited, so this test is always true.',
};

/** Returns the finding with `bug` set, if its code has a known effect at run time. */
export function markKnownBug(finding: Finding): Finding {
  const bug = RUNTIME_EFFECTS[finding.code];
  return bug === undefined ? finding : { ...finding, bug };
}

/** Takes the mark off the findings in code that the app never runs, where no user can hit them. */
export function unmarkBugs(findings: Finding[]): void {
  findings.forEach((finding, index) => {
    findings[index] = { ...finding };
    Reflect.deleteProperty(findings[index], 'bug');
  });
}

/**
 * Marks "property does not exist" errors as likely bugs if the component itself lacks the member.
 * It skips a member that the template assigns, which exists at run time. It also skips members of
 * other objects, which may be missing only from the declared type.
 */
export function markMissingMembers(
  findings: Finding[],
  context: Omit<TemplateContext, 'report'>,
  locate: (span: Span) => Location,
): void {
  const isMissingPropertyError = ({ code }: Finding): boolean =>
    code === 'TS2339' || code === 'TS2551';
  const getLocationKey = ({ file, line, column }: Location): string => `${file}:${line}:${column}`;
  const reads = (findings.some(isMissingPropertyError) ? descendantsOf(context.roots) : []).filter(
    (node): node is Read => node.kind === 'read' && node.operands.length === 0,
  );
  const assignedNames = new Set(
    reads.filter((read) => isAssignedInTemplate(read, context)).map(({ name }) => name),
  );
  const readsByLocation = new Map(
    reads.map((read) => [getLocationKey(locate(read.nameSpan)), read]),
  );
  findings.forEach((finding, index) => {
    const read = isMissingPropertyError(finding)
      ? readsByLocation.get(getLocationKey(finding))
      : undefined;
    if (read && !assignedNames.has(read.name) && !context.isExtended(context.component)) {
      const isCalled = read.parent.kind === 'call' && read.parent.operands[0] === read;
      const effect = isCalled ? 'calling it throws' : 'it is always undefined';
      findings[index] = { ...finding, bug: `The component has no '${read.name}', so ${effect}.` };
    }
  });
}
