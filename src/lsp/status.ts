import type { Projects } from './projects';

/** The name of the notification that sends a `Status` to the editor. */
export const STATUS = 'ng-strict/status';

export interface Status {
  /** `off` means that no open file has a check target, `stuck` that the findings are outdated. */
  readonly state: 'off' | 'checking' | 'ready' | 'stuck';
  /** The number of new findings in the whole projects of the open files, not only those files. */
  readonly newCount: number;
  /** The number of findings in those projects that the baseline accepts. */
  readonly acceptedCount: number;
  /** The reason for the state `stuck`. */
  readonly message: string;
}

export function getStatus(projects: Projects): Status {
  const { active } = projects;
  const findings = active.flatMap(({ lastCheck }) => lastCheck?.verdict.findings ?? []);
  const acceptedCount = findings.filter(({ baselined }) => baselined).length;
  const reasons = [
    ...projects.listProblems(),
    ...active.flatMap(({ staleReason }) => staleReason?.message ?? []),
  ];
  return {
    state: reasons.length > 0 ? 'stuck' : active.length > 0 ? 'ready' : 'off',
    newCount: findings.length - acceptedCount,
    acceptedCount,
    message: [...new Set(reasons)].join('\n'),
  };
}
