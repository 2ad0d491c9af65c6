import { BUILT_IN_CHECKS } from '../../dist/src/checks/registry.js';
import { runCases } from '../../dist/src/testing/index.js';
import { ANGULAR, forMajor, Workspace } from './workspace.mjs';

export const checkNamed = (name) => BUILT_IN_CHECKS.find((check) => check.name === name);

/** The syntax and API that a case may use, with the first major that has it. */
const NEWER = [
  [
    20,
    /\bhost:|@HostBinding|@HostListener|inputBinding|outputBinding|`|\btypeof\b.*[=)]|\bvoid \w/,
  ],
  [18, /@let\b/],
  [
    17,
    /@(if|for|switch|defer)\b|\b(input|model|output|viewChild|contentChild)(ren)?(\.required)?[<(]/,
  ],
  [
    16,
    /\b(signal|computed|effect|toSignal|takeUntilDestroyed|withComponentInputBinding)[<(]|required: true|transform:|ngComponentOutletInputs/,
  ],
];
const oldestFor = ({ since, template, source, members }) =>
  since ??
  NEWER.find(([, pattern]) =>
    pattern.test([template, members, source?.replaceAll('`', '')].join('\n')),
  )?.[0] ??
  0;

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
 * its own. The other settings are defaults for the cases that have a template.
 */
export function describeCheck(name, { cases, when, ...shared }) {
  const inputs = cases
    .map((item) => (typeof item === 'string' ? { template: item } : item))
    .map((item) => (item.template === undefined ? item : { ...shared, ...item }))
    .filter((item) => ANGULAR >= oldestFor(item))
    .map((item) =>
      item.template === undefined
        ? { ...item, source: withUnderlines(forMajor(item.source)) }
        : { ...item, template: withUnderlines(item.template), source: forMajor(item.source ?? '') },
    );
  if (inputs.length === 0) {
    return;
  }
  describe(when ? `${name}, when ${when}` : name, () => {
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
        expect(edits.length > others.length ? fixed : undefined).toBe(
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
      }),
    );
  });
}
