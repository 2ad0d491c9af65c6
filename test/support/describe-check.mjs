import { BUILT_IN } from '../../dist/src/checks/registry.js';
import { runCases } from '../../dist/src/testing/index.js';
import { Workspace } from './workspace.mjs';

export const checkNamed = (name) => BUILT_IN.find((check) => check.name === name);

/** One spec for each case. The other settings are defaults for the cases that have a template. */
export function describeCheck(name, { cases, ...shared }) {
  const inputs = cases
    .map((item) => (typeof item === 'string' ? { template: item } : item))
    .map((item) => (item.template === undefined ? item : { ...shared, ...item }));
  describe(name, () => {
    let results;
    beforeAll(
      () => (results = runCases(checkNamed(name), inputs, { workspaceRoot: new Workspace().root })),
    );
    inputs.forEach((item, index) =>
      it(`case ${index}: ${(item.template ?? item.source).trim().split('\n')[0]}`, () => {
        const { expected, actual, fixed, findings, compilerErrors } = results[index];
        expect(compilerErrors).toEqual([]);
        expect(actual).toBe(expected);
        // A case states what its fix does to the text and adds to `imports`, or it has no fix.
        const edits = findings.flatMap(({ fix }) => fix?.edits ?? []);
        const others = edits.filter(({ file }) => file !== findings[0].file);
        expect(edits.length > others.length ? fixed : undefined).toBe(item.fixed);
        expect(others.flatMap(({ text }) => /^(\w+), $/.exec(text)?.[1] ?? [])).toEqual(
          item.adds ?? [],
        );
        if (item.message) {
          expect(findings[0]?.message).toContain(item.message);
        }
      }),
    );
  });
}
