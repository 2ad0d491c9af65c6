import { runCases } from '../../../dist/src/testing/index.js';
import { checkNamed } from '../../support/describe-check.mjs';
import { runInAngular } from '../../support/run-in-angular.mjs';
import { Workspace } from '../../support/workspace.mjs';
import { generateInjectorTree } from './injector-tree.mjs';

const CHECKS = ['missingProvider', 'circularInjection'].map(checkNamed);
const BATCH_SIZE = 250;

/** Starts each app for real, and asks both checks about it. */
async function compare(seeds) {
  const apps = seeds.map(generateInjectorTree);
  const runs = await runInAngular(apps);
  const workspaceRoot = new Workspace().root;
  const results = CHECKS.map((check) => runCases(check, apps, { workspaceRoot }));
  return apps.map(({ source }, index) => ({
    seed: seeds[index],
    source,
    errors: runs[index].errors,
    findings: results.flatMap((cases) => cases[index].findings.map(({ message }) => message)),
  }));
}

for (const [label, count, recall] of [
  ['', 40, 0.75],
  ['[slow] ', 1000, 0.9],
]) {
  it(`${label}the injection checks agree with Angular on ${count} generated apps`, async () => {
    const apps = [];
    for (let first = 0; first < count; first += BATCH_SIZE) {
      const seeds = Array.from(
        { length: Math.min(BATCH_SIZE, count) },
        (_, index) => first + index,
      );
      apps.push(...(await compare(seeds)));
    }
    const broken = apps.filter(({ errors }) => errors.length > 0);
    const found = broken.filter(({ findings }) => findings.length > 0);

    expect(
      apps.filter(({ errors, findings }) => errors.length === 0 && findings.length > 0),
    ).toEqual([]);
    expect(broken.length).toBeGreaterThan(count / 4);
    expect(broken.length).toBeLessThan((count * 3) / 4);
    expect(found.length / broken.length).toBeGreaterThanOrEqual(recall);
  }, 900_000);
}
