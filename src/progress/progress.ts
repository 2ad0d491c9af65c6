import { CHANGE_REASONS, type DebtGroup, type ProgressReport } from '../model/progress';
import { computeLazily, groupBy, indexBy } from '../util/collections';
import { createFolderGrouper } from '../util/files/folder-groups';
import { getRelativePath } from '../util/files/paths';
import { compareText, formatCount } from '../util/words';
import { type BaselineFormat, BaselineHistory } from './baseline-history';
import { type AcceptedFinding, getFlag, Ledger } from './ledger';
import { readOwners } from './owners';
import { Repository } from './repository';
import { countCommitsBefore, formatDate } from './since';

export interface ProgressOptions {
  readonly currentFolder: string;
  /** The absolute paths of the baselines. */
  readonly baselines: readonly string[];
  /** A date or a git ref. The default is the first commit of a baseline. */
  readonly since: string | undefined;
}

/** Reads the history of some baselines from git, and sums it up. */
export async function readProgress(
  options: ProgressOptions,
  format: BaselineFormat,
): Promise<ProgressReport> {
  const repository = new Repository(options.currentFolder);
  const { root, commits } = repository;
  const sinceCount =
    options.since === undefined ? undefined : countCommitsBefore(repository, options.since);
  const baselines = options.baselines.map((file) => getRelativePath(root, file));
  const histories = baselines.map(
    (file) => new BaselineHistory(repository, file, format, options.currentFolder),
  );
  const changes = [];
  for (const [baseline, history] of histories.entries()) {
    changes.push((await history.readChanges()).map((change) => ({ ...change, baseline })));
  }
  const changesByCommit = groupBy(changes.flat(), ({ commit }) => commit);
  const steps = [...commits, { id: undefined, time: Date.now() / 1000 }]
    .map((commit, index) => ({ ...commit, index }))
    .filter(({ id }) => changesByCommit.has(id));
  const afterFirst = (steps[0]?.index ?? 0) + 1;
  // The first commit of a shallow clone seems to add the whole baseline.
  const firstCounted = Math.max(
    sinceCount ?? afterFirst,
    repository.isShallow && steps[0]?.index === 0 ? 1 : 0,
  );
  const listTsConfigCommits = computeLazily(() =>
    repository.listCommitsThatChange('*tsconfig*.json'),
  );

  const ledger = new Ledger(format.assertionCodes);
  const reasons = Object.fromEntries(
    CHANGE_REASONS.map((reason) => [reason, { errors: 0, assertions: 0 }]),
  );
  let earlier: AcceptedFinding[] | undefined;
  const history = steps.map(({ id, time, index }) => {
    earlier ??= index >= firstCounted ? ledger.listFindings() : undefined;
    const changesTsConfig = (): boolean => id !== undefined && listTsConfigCommits().has(id);
    const movements = ledger.apply(
      (changesByCommit.get(id) ?? []).map((change) => ({ ...change, changesTsConfig })),
    );
    for (const { finding, sign, reason } of earlier ? movements : []) {
      (reasons[reason] as Ledger['total'])[ledger.getKind(finding)] += sign;
    }
    return { commit: id, date: formatDate(time), ...ledger.total };
  });

  const current = ledger.listFindings();
  const before = earlier ?? current;
  const sumUp = (getNames: (finding: AcceptedFinding) => string[]): DebtGroup[] =>
    compareGroups(indexBy(before, getNames), indexBy(current, getNames), ledger);
  const getFolder = createFolderGrouper([...before, ...current].map(({ file }) => file));
  const listOwners = readOwners(root);
  const unreadable = histories.flatMap(({ unreadableCommits }) => unreadableCommits);
  return {
    version: 1,
    baselines,
    since: options.since ?? history[0]?.date ?? '',
    total: ledger.total,
    change: sumUp(() => [''])[0]?.change ?? { errors: 0, assertions: 0 },
    reasons: reasons as ProgressReport['reasons'],
    history,
    byFlag: sumUp((finding) => [getFlag(finding)]),
    byFolder: sumUp(({ file }) => [getFolder(file)]),
    byOwner: listOwners
      ? sumUp(({ file }) => (listOwners(file).length > 0 ? listOwners(file) : ['(no owner)']))
      : [],
    notes: [
      ...(repository.isShallow
        ? [
            `This is a shallow clone, so the history starts on ${history[0]?.date ?? ''}. For all of it, run: git fetch --unshallow`,
          ]
        : []),
      ...(unreadable.length > 0
        ? [
            `Left out ${formatCount(unreadable.length, 'commit')} in which a baseline cannot be read, such as ${unreadable[0] ?? ''}.`,
          ]
        : []),
    ],
  };
}

/** Counts the findings of each group, then and now. The group with the most comes first. */
function compareGroups(
  before: ReadonlyMap<string, readonly AcceptedFinding[]>,
  now: ReadonlyMap<string, readonly AcceptedFinding[]>,
  ledger: Ledger,
): DebtGroup[] {
  const count = (findings: readonly AcceptedFinding[] = []): Ledger['total'] => {
    const errors = findings.filter((finding) => ledger.getKind(finding) === 'errors').length;
    return { errors, assertions: findings.length - errors };
  };
  return [...new Set([...now.keys(), ...before.keys()])]
    .map((name) => {
      const [old, debt] = [count(before.get(name)), count(now.get(name))];
      const change = {
        errors: debt.errors - old.errors,
        assertions: debt.assertions - old.assertions,
      };
      return { name, ...debt, change };
    })
    .sort(
      (a, b) =>
        b.errors + b.assertions - a.errors - a.assertions ||
        a.change.errors - b.change.errors ||
        compareText(a.name, b.name),
    );
}
