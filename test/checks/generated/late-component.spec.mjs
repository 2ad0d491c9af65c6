import { runCases } from '../../../dist/src/testing/index.js';
import { checkNamed } from '../../support/describe-check.mjs';
import { runInAngular } from '../../support/run-in-angular.mjs';
import { Workspace } from '../../support/workspace.mjs';
import { generateLateComponent } from './late-component.mjs';

const COUNT = 400;

it(`[slow] the checks for stale views agree with Angular on ${COUNT} generated components`, async () => {
  const cases = Array.from({ length: COUNT }, (_, seed) => generateLateComponent(seed));
  const runs = await runInAngular(cases);
  const workspaceRoot = new Workspace().root;
  const [sure, maybe] = ['staleView', 'needsZone'].map((name) =>
    runCases(checkNamed(name), cases, { workspaceRoot }).map(({ findings }) => findings.length > 0),
  );
  const select = (test) =>
    cases
      .filter((_, index) => test(runs[index].text === 'old', index))
      .map(({ source }) => source.split('case-root')[1]);

  expect(runs.filter(({ text, errors }) => errors.length > 0 || !/^(old|new)$/.test(text))).toEqual(
    [],
  );
  expect(select((isStale, index) => !isStale && sure[index]))
    .withContext('false alarms')
    .toEqual([]);
  expect(select((isStale, index) => isStale && !maybe[index]))
    .withContext('called ready')
    .toEqual([]);
  // Neither check may get there by reporting nothing, or everything.
  expect(select((_, index) => sure[index]).length).toBeGreaterThan(COUNT / 20);
  expect(select((_, index) => !maybe[index]).length).toBeGreaterThan(COUNT / 3);
}, 600_000);
