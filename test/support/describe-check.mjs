import { BUILT_IN_CHECKS } from '../../dist/src/checks/registry.js';
import { runCases } from '../../dist/src/testing/index.js';
import { createCaseSource } from '../../dist/src/testing/case-source.js';
import { removeUnderlines } from '../../dist/src/testing/underlines.js';
import { runInAngular } from './run-in-angular.mjs';
import { ANGULAR, forMajor, itSince, withEndTags, Workspace } from './workspace.mjs';

export const checkNamed = (name) => BUILT_IN_CHECKS.find((check) => check.name === name);

/** A case may put «these marks» around a span, in place of a line of `~` under it. */
const withUnderlines = (text) =>
  text.replace(/^.*«.*$/gm, (line) =>
    [
      line.replace(/[«»]/g, ''),
      ...[...line.matchAll(/«(.*?)»/g)].map(
        ({ index, 1: span }, before) => ' '.repeat(index - 2 * before) + '~'.repeat(span.length),
      ),
    ].join('\n'),
  );

/**
 * One spec for each case. The cases share a program, so `when` names a further suite for one that needs
 * its own. `since`, on a case or on all, is the first Angular major that can run it. The other settings
 * are defaults for the cases that have a template.
 *
 * With `fails`, Angular also runs each case. One with a finding must log an error that matches `fails`,
 * which a case may replace, and any other must log none. A case with `shows` must end with that text
 * in place of an error. `runWith` has the options of `runInAngular`.
 */
export function describeCheck(name, { cases, when, since = 0, fails, runWith, ...shared }) {
  const inputs = cases
    .map((item) => (typeof item === 'string' ? { template: item } : item))
    .map((item) => (item.template === undefined ? item : { ...shared, ...item }))
    .map((item) => ({ since, ...item }))
    .map((item) =>
      item.template === undefined
        ? { ...item, source: withUnderlines(forMajor(item.source)) }
        : {
            ...item,
            template: withUnderlines(withEndTags(item.template)),
            source: forMajor(item.source ?? ''),
          },
    );
  const runnable = inputs.filter((item) => ANGULAR >= item.since);
  const title = when ? `${name}, when ${when}` : name;
  // Only the project's own packages include what it takes to run an app.
  if (fails && !process.env.NG_STRICT_TEST_MODULES) {
    describeRuns(title, runnable, fails, runWith);
  }
  describe(title, () => {
    let results;
    beforeAll(() => {
      if (runnable.length > 0) {
        results = runCases(checkNamed(name), runnable, { workspaceRoot: new Workspace().root });
      }
    });
    inputs.forEach((item, index) =>
      itSince(
        item.since,
        `case ${index}: ${(item.template ?? item.source).trim().split('\n')[0]}`,
        () => {
          const { expected, actual, fixed, findings, compilerErrors } =
            results[runnable.indexOf(item)];
          expect(compilerErrors).toEqual([]);
          expect(actual).toBe(expected);
          // A case states what its fix does to the text and adds to `imports`, or it has no fix.
          const edits = findings.flatMap(({ fix }) => fix?.edits ?? []);
          const others = edits.filter(({ file }) => file !== findings[0].file);
          expect(edits.length > others.length && !item.ignoresFix ? fixed : undefined).toBe(
            item.fixed && item.template === undefined ? forMajor(item.fixed) : item.fixed,
          );
          expect(others.flatMap(({ text }) => /^(\w+), $/.exec(text)?.[1] ?? [])).toEqual(
            item.adds ?? [],
          );
          if (item.bugs) {
            expect(findings.map(({ bug }) => bug !== undefined)).toEqual(item.bugs);
          }
          if (item.message) {
            expect(findings[0]?.message).toContain(item.message);
          }
        },
      ),
    );
  });
}

function describeRuns(title, cases, fails, options) {
  describe(`[slow] Angular agrees with ${title}`, () => {
    let results;
    beforeAll(async () => {
      results = await runInAngular(
        cases.map((item, index) => ({
          ...item,
          source: createCaseSource(item, index),
          template: removeUnderlines(item.template ?? ''),
        })),
        options,
      );
    });
    cases.forEach((item, index) =>
      it(`case ${index}`, () => {
        const { errors, text } = results[index];
        const written = item.template ?? item.source;
        const isReported = removeUnderlines(written) !== written;
        const error = item.fails ?? (isReported && item.shows === undefined ? fails : /^$/);
        expect(errors.join('\n')).toMatch(error);
        expect(text).toBe(item.shows ?? text);
      }),
    );
  });
}
