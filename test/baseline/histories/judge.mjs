import { EMPTY_BASELINE, parseBaseline } from '../../../dist/src/baseline/baseline-file.js';
import { compareWithBaseline } from '../../../dist/src/baseline/compare.js';
import { reviseBaseline, UPDATE_POLICY } from '../../../dist/src/baseline/revise.js';
import { Project } from '../../support/compile.mjs';
import { pickerFor } from '../../support/random.mjs';
import { createFactory, describeSites, printApp } from './app.mjs';
import { FRESH_ERRORS, REFACTORINGS, REMOVALS, REWRITES } from './edits.mjs';

const EDITS = { ...REFACTORINGS, ...REWRITES, ...REMOVALS, ...FRESH_ERRORS };

/** Draws an app and some edits. Every fourth history is a single refactoring. */
function drawHistory(seed) {
  const pick = pickerFor(seed);
  const factory = createFactory(pick);
  const app = factory.app();
  const folder = `src/h${seed}`;
  const capture = () => ({
    files: printApp(app, folder),
    sites: describeSites(app),
    names: ['User', ...app.classes.map(({ name }) => name)].join(' '),
  });
  const before = capture();
  const drawSome = (edits, counts) =>
    Array.from({ length: pick(counts) }, () => pick(Object.keys(edits)));
  const isRefactoring = seed % 4 === 0;
  const steps = isRefactoring
    ? drawSome(REFACTORINGS, [1])
    : [
        ...drawSome(REMOVALS, [1, 2, 3]),
        ...drawSome({ ...REFACTORINGS, ...REWRITES }, [0, 0, 1, 2]),
        ...drawSome(FRESH_ERRORS, [1, 2]),
      ];
  // Most edits hit one class, where they are the hardest to tell apart.
  const favourite = pick(app.classes);
  for (const step of steps) {
    const owner =
      app.classes.includes(favourite) && pick([true, true, false]) ? favourite : pick(app.classes);
    EDITS[step]({ app, owner, pick, factory });
  }
  return { seed, folder, steps, isRefactoring, before, after: capture() };
}

/**
 * Whether a reader of both versions could take a new error for a deleted one that was moved, renamed
 * or edited. No matcher can tell those apart. An error that was fixed in place never counts.
 */
function couldBeSameCode(old, added, { before, after }) {
  const sharesTwoLines = old.pairs.some((pair) => added.pairs.includes(pair));
  const isSameOwner =
    old.owner === added.owner ||
    old.ownerName === added.ownerName ||
    old.owner.file === added.owner.file;
  const isSameRead = old.subject === added.subject;
  return (
    old.kind === added.kind &&
    {
      field: () => isSameOwner || sharesTwoLines,
      total: () => old.type === added.type,
      method: () => old.text === added.text || (isSameOwner && old.name === added.name),
      statement: () =>
        isSameRead &&
        ((isSameOwner && (old.method === added.method || old.methodName === added.methodName)) ||
          sharesTwoLines ||
          before.sites.get(old.method.id).text === after.sites.get(added.method.id).text),
      binding: () => isSameRead && (isSameOwner || sharesTwoLines),
    }[old.kind]()
  );
}

function judgeHistory(history, findings) {
  const { before, after } = history;
  const wasAccepted = (id) =>
    before.sites.get(id)?.isError && before.sites.get(id).type === after.sites.get(id).type;
  const getSiteId = ({ file, line }) =>
    Number(/#(\d+)/.exec(after.files[file].split('\n')[line - 1])[1]);
  // To a reader, a field or a class whose name has changed is gone, and another may have its place.
  const isGone = ({ name, ownerName }, now) =>
    !now || (name !== now.name && now.kind === 'field') || ownerName !== now.ownerName;
  const deleted = [...before.sites].filter(
    ([id, old]) => old.isError && isGone(old, after.sites.get(id)),
  );
  const added = findings.map(getSiteId).filter((id) => !wasAccepted(id));
  const surelyNew = added.filter(
    (id) => !deleted.some(([, old]) => couldBeSameCode(old, after.sites.get(id), history)),
  );
  const red = findings.filter(({ baselined }) => !baselined).map(getSiteId);
  // Of two identical errors, either may be shown as the new one.
  const isTwin = (a, b) =>
    ['kind', 'subject', 'type'].every((key) => after.sites.get(a)[key] === after.sites.get(b)[key]);
  const missed = surelyNew.filter(
    (id) =>
      red.filter((other) => isTwin(id, other)).length <
      surelyNew.filter((other) => isTwin(id, other)).length,
  );
  return { added, surelyNew, missed, red };
}

/**
 * Records a baseline for each of some random apps, edits them, and judges them again. They share one
 * program, which is much quicker, but each has its own baseline.
 *
 * @returns The histories that went wrong, and counts of the new errors.
 */
export function judgeHistories(firstSeed, count) {
  const histories = Array.from({ length: count }, (_, index) => drawHistory(firstSeed + index));
  const project = new Project({ 'src/empty.ts': '' });
  const compile = (version) => {
    const files = Object.assign({ src: null }, ...histories.map((item) => item[version].files));
    const { findings, coverage, incomplete } = project.write(files).check();
    if (incomplete.length > 0) {
      throw new Error(incomplete.join(' '));
    }
    return (history, baseline) => {
      const own = findings.filter(
        ({ file, severity }) => severity === 'error' && file.startsWith(`${history.folder}/`),
      );
      const result = {
        findings: own,
        coverage: { ...coverage, topLevelNames: history[version].names },
      };
      return { ...result, comparison: compareWithBaseline(result, baseline, project.request) };
    };
  };
  const compareBefore = compile('before');
  const baselines = histories.map((history) => {
    const { comparison, coverage } = compareBefore(history, EMPTY_BASELINE);
    return parseBaseline(
      reviseBaseline(EMPTY_BASELINE, comparison, coverage, UPDATE_POLICY).text,
      '',
    );
  });
  const compareAfter = compile('after');
  const outcomes = histories.map((history, index) => ({
    ...history,
    ...judgeHistory(history, compareAfter(history, baselines[index]).comparison.findings),
  }));
  const sum = (key) => outcomes.reduce((total, outcome) => total + outcome[key].length, 0);
  return {
    falseGreens: outcomes.filter(({ missed }) => missed.length > 0),
    falseReds: outcomes.filter(({ isRefactoring, red }) => isRefactoring && red.length > 0),
    addedCount: sum('added'),
    surelyNewCount: sum('surelyNew'),
  };
}
