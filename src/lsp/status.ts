import type { Projects } from './projects';

/** The notification by which an editor learns the state of the gate. */
export const STATUS = 'ng-strict/status';

export interface Status {
  /** `off` where no open file has a check target, and `stuck` where the findings are not current. */
  readonly state: 'off' | 'checking' | 'ready' | 'stuck';
  /** In the projects of the open files, and not only in those files. */
  readonly newCount: number;
  readonly acceptedCount: number;
  /** Why it is stuck. */
  readonly message: string;
}

export function statusOf(projects: Projects): Status {
  const { active } = projects;
  const findings = active.flatMap(({ checked }) => checked?.verdict.findings ?? []);
  const acceptedCount = findings.filter(({ baselined }) => baselined).length;
  const reasons = [
    ...projects.problems(),
    ...active.flatMap(({ obstacle }) => obstacle?.message ?? []),
  ];
  return {
    state: reasons.length > 0 ? 'stuck' : active.length > 0 ? 'ready' : 'off',
    newCount: findings.length - acceptedCount,
    acceptedCount,
    message: [...new Set(reasons)].join('\n'),
  };
}
