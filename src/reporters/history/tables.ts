import {
  CHANGE_REASONS,
  type ChangeReason,
  type Debt,
  type DebtGroup,
  type ProgressReport,
} from '../../model/progress';
import { formatCount } from '../../util/words';

/** A table of the report. The first row has the headings, and the first column has the names. */
export type Table = readonly (readonly string[])[];

const REASON_LABELS: Readonly<Record<ChangeReason, string>> = {
  paid: 'Paid: fixed or deleted',
  asserted: 'Replaced by assertions',
  turnedOff: 'Gone because a flag or check was turned off',
  recorded: 'Recorded in a new baseline',
  newFlag: 'Brought in by a new flag or check',
  upgrade: 'Brought in by a new Angular or TypeScript',
  accepted: 'Accepted into the baseline',
};

export const formatNumber = (value: number): string => value.toLocaleString('en-US');

export function formatChange(change: number): string {
  return (change > 0 ? '+' : '') + formatNumber(change);
}

export function formatHeadline({ total, change, since }: ProgressReport): string {
  const describe = (kind: keyof Debt, noun: string): string =>
    change[kind] === 0
      ? `as many ${noun}s`
      : formatCount(Math.abs(change[kind]), `${change[kind] < 0 ? 'fewer' : 'more'} ${noun}`);
  return `The baseline accepts ${formatCount(total.errors, 'error')} and ${formatCount(total.assertions, 'assertion')}. Compared with ${since}, that is ${describe('errors', 'error')} and ${describe('assertions', 'assertion')}.`;
}

/** Lists the totals at some evenly spaced commits, with the first and the last. */
export function createHistoryTable({ history }: ProgressReport, maxRows: number): Table {
  const count = Math.min(maxRows, history.length);
  const points = Array.from({ length: count }, (_item, index) =>
    history.at(Math.round((index * (history.length - 1)) / Math.max(1, count - 1))),
  ).filter((point) => point !== undefined);
  return [
    ['Over time', 'Errors', 'Assertions'],
    ...points.map(({ date, commit, errors, assertions }) => [
      `${date} ${commit?.slice(0, 7) ?? 'not committed'}`,
      formatNumber(errors),
      formatNumber(assertions),
    ]),
  ];
}

/** Creates the tables of what has changed, and of the debt by flag, folder and owner. */
export function createTables(report: ProgressReport, maxRows: number): Table[] {
  const reasons = CHANGE_REASONS.map((reason) => ({ reason, ...report.reasons[reason] }))
    .filter(({ errors, assertions }) => errors !== 0 || assertions !== 0)
    .map(({ reason, errors, assertions }) => [
      REASON_LABELS[reason],
      formatChange(errors),
      formatChange(assertions),
    ]);
  const createGroupTable = (title: string, groups: readonly DebtGroup[]): Table => [
    [title, 'Errors', 'Change', 'Assertions', 'Change'],
    ...shorten(groups, maxRows).map(({ name, errors, assertions, change }) => [
      name,
      formatNumber(errors),
      formatChange(change.errors),
      formatNumber(assertions),
      formatChange(change.assertions),
    ]),
  ];
  return [
    [[`Since ${report.since}`, 'Errors', 'Assertions'], ...reasons],
    createGroupTable('By flag or check', report.byFlag),
    createGroupTable('By folder', report.byFolder),
    createGroupTable('By owner', report.byOwner),
  ].filter(({ length }) => length > 1);
}

/** Sums up the groups that do not fit in one last row. */
function shorten(groups: readonly DebtGroup[], maxRows: number): readonly DebtGroup[] {
  const rest = groups.slice(maxRows - 1);
  const sum = (debts: readonly Debt[]): Debt => ({
    errors: debts.reduce((total, { errors }) => total + errors, 0),
    assertions: debts.reduce((total, { assertions }) => total + assertions, 0),
  });
  const others = {
    name: formatCount(rest.length, 'other'),
    ...sum(rest),
    change: sum(rest.map(({ change }) => change)),
  };
  return rest.length > 1 ? [...groups.slice(0, maxRows - 1), others] : groups;
}
