/** How many findings a baseline accepts. Assertions are the `!`, `any` and casts that are counted. */
export interface Debt {
  readonly errors: number;
  readonly assertions: number;
}

/** Why findings left the baseline or came into it. */
export const CHANGE_REASONS = [
  'paid',
  'asserted',
  'turnedOff',
  'recorded',
  'newFlag',
  'upgrade',
  'accepted',
] as const;
export type ChangeReason = (typeof CHANGE_REASONS)[number];

/** The debt of one flag, folder or owner, and how it has changed. */
export interface DebtGroup extends Debt {
  readonly name: string;
  readonly change: Debt;
}

/** The history of some baselines. `ng-strict progress --format json` prints it as it is. */
export interface ProgressReport {
  readonly version: 1;
  /** The paths of the baselines, from the repository's root. */
  readonly baselines: readonly string[];
  /** The date or ref that changes are counted from. */
  readonly since: string;
  readonly total: Debt;
  readonly change: Debt;
  /** The parts of `change`. A negative number is debt that has gone. */
  readonly reasons: Readonly<Record<ChangeReason, Debt>>;
  /** The debt after each commit that changed a baseline. Uncommitted changes have no `commit`. */
  readonly history: readonly (Debt & {
    readonly commit: string | undefined;
    readonly date: string;
  })[];
  readonly byFlag: readonly DebtGroup[];
  readonly byFolder: readonly DebtGroup[];
  /** Empty if the repository has no CODEOWNERS file. */
  readonly byOwner: readonly DebtGroup[];
  readonly notes: readonly string[];
}
