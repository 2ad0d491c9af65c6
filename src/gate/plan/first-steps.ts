import type { Flag } from '../../config/flag';
import type { Finding } from '../../model/finding';
import type { FirstSteps } from '../../model/plan';
import { listBugs } from '../../reporters/bugs';
import { groupBy } from '../../util/collections';
import { compareText, quoteShellArgument } from '../../util/words';
import { listProjectNames, type Workspace } from '../../workspace/workspace';
import type { FlagCosts } from './flag-costs';

const MAX_EXAMPLES = 3;

/** The commands that a plan suggests. */
export interface PlanCommands {
  readonly check: string;
  /** Absent in a workspace without angular.json. */
  readonly strictConfig: string | undefined;
}

/**
 * Works out the likely bugs, the free flags and the cheapest next flag.
 *
 * @param flags The flags that the strict check has, and the ordinary build lacks.
 */
export function createFirstSteps(
  findings: readonly Finding[],
  flags: readonly Flag[],
  { free, errorsByFlag, isMeasured }: FlagCosts,
  { check, strictConfig }: PlanCommands,
): FirstSteps {
  const bugs = listBugs(findings);
  const isMissing = (name: string): boolean =>
    flags.some((flag) => flag.name === name && !free.includes(flag));
  const [next] = [...errorsByFlag]
    .filter(([flag]) => !free.includes(flag) && !flag.requires?.some(isMissing))
    .sort(([a, m], [b, n]) => m.length - n.length || compareText(a.name, b.name));
  const flagArguments = ({ name, preset }: Flag): string =>
    `--assert --only ${name}${preset === 'strictest' ? ' --preset strictest' : ''}`;
  return {
    bugs: {
      count: bugs.length,
      examples: bugs
        .slice(0, MAX_EXAMPLES)
        .map(
          ({ file, line, column, code, bug = '' }) => `${file}:${line}:${column} ${code}: ${bug}`,
        ),
      command: `${check} --bugs`,
    },
    freeFlags: {
      names: flags.filter((flag) => free.includes(flag)).map(({ name }) => name),
      isMeasured,
      command:
        strictConfig &&
        strictConfig +
          (free.some(({ preset }) => preset === 'strictest') ? ' --preset strictest' : ''),
    },
    ...(next && {
      nextFlag: {
        name: next[0].name,
        count: next[1].length,
        files: [...groupBy(next[1], ({ file }) => file)]
          .map(([file, { length }]) => ({ file, count: length }))
          .sort((a, b) => b.count - a.count || compareText(a.file, b.file)),
        // No assertion clears an extended diagnostic.
        command:
          next[0].section === 'extendedDiagnostics'
            ? undefined
            : strictConfig && `${strictConfig} ${flagArguments(next[0])}`,
      },
    }),
  };
}

/** Formats the `strict-config` command for a project. The name is needed only among several. */
export function formatStrictConfigCommand(project: string, workspace: Workspace): string {
  const isOneOfSeveral = listProjectNames(workspace).length > 1;
  return `ng generate strict-config${isOneOfSeveral ? ` --project ${quoteShellArgument(project)}` : ''}`;
}
