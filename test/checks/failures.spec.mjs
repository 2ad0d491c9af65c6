import { Compilation } from '../../dist/src/ngtsc/private-api/compilation.js';
import { MarkupConverter } from '../../dist/src/ngtsc/template/markup.js';
import { places, Project } from '../support/compile.mjs';
import { component, STRICT } from '../support/fixtures.mjs';

const FAIL = "throw new Error('oops');";
const HOOKS = 'template element attribute text expression directive source'.split(' ');

/** The code of each faulty check, by its name. */
const FAULTS = {
  ...Object.fromEntries(HOOKS.map((hook) => [hook, `visitor: { ${hook}() { ${FAIL} } }`])),
  retypes: `retypes() { ${FAIL} }, visitor: {}`,
  noRenderings: 'retypes() {}, visitor: {}',
  callback: `visitor: { element(node, context) { context.retype(new Map([[node, []]]), () => { ${FAIL} }); } }`,
  badRenderings: 'visitor: { template(context) { context.retype(new Map([[1, 2]]), () => {}); } }',
  report: "visitor: { template(context) { try { context.report({ message: '' }); } catch {} } }",
  fix: "visitor: { element(at, context) { context.report({ at, message: '', fix: {} }); } }",
  yieldsTo:
    "yieldsTo: 1, visitor: { text(at, context) { context.report({ at, message: 'found' }); } }",
  asyncHook: `visitor: { async template() { ${FAIL} } }`,
  noError: 'visitor: { template() { throw Object.create(null); } }',
};

const FILES = {
  'src/a.html': '<ng-template let-x>{{ x }}</ng-template>\n<p id="a">{{ a == 1 }} {{ b }}</p>',
  'src/a.ts': component('a.html', 'a = 1;'),
  'src/b.html': '<img />',
  'src/b.ts': component('b.html'),
};
const FINDINGS = [
  'src/a.html:2:16 looseEquality',
  'src/a.html:2:27 TS2339',
  'src/b.html:1:1 missingImageAlt',
];

describe('a check that throws', () => {
  const createConfig = (checks) => ({
    'tsconfig.json': { ...STRICT, ngStrictOptions: { plugins: ['./p.cjs'], checks } },
  });

  it('fails the run, keeps the other findings, and gives the line that turns it off', () => {
    const checks = Object.entries(FAULTS).map(
      ([name, code]) => `{ name: '${name}', docs: {}, isLocal: true, ${code} }`,
    );
    const project = new Project({
      ...FILES,
      ...createConfig({}),
      'src/b.html': '<img /><!-- ng-strict-ignore acme/element: needed --><i></i>',
      'p.cjs': `module.exports = { name: 'acme', checks: [${checks.join(',\n')}] };`,
    });
    const verdict = project.judge({ updateBaseline: true });
    expect(places(verdict).filter((place) => !place.endsWith('yieldsTo'))).toEqual(FINDINGS);
    expect([verdict.success, project.exists('baseline.txt')]).toEqual([false, false]);
    const findReason = (name) =>
      verdict.incomplete.find((reason) => reason.startsWith(`The check acme/${name} threw`));
    for (const name of Object.keys(FAULTS)) {
      expect(findReason(name))
        .withContext(name)
        .toMatch(/^\S+ \S+ \S+ threw on src\/a\.ts\b/);
    }
    expect(verdict.incomplete.length).toBe(Object.keys(FAULTS).length);
    expect(findReason('element')).toMatch(
      /src\/a\.ts and 1 other file: oops, at .*p\.cjs.* set this in tsconfig\.json: /,
    );

    // An edit to a file that the checks do not visit must not make the failure go away.
    expect(project.write({ 'src/c.d.ts': 'export {};' }).check().incomplete).toEqual(
      verdict.incomplete,
    );

    const settings = verdict.incomplete.map(
      (reason) => JSON.parse(`{${/"ngStrictOptions".*/.exec(reason)[0]}}`).ngStrictOptions.checks,
    );
    const result = project.write(createConfig(Object.assign({}, ...settings))).check();
    expect([places(result), result.incomplete]).toEqual([FINDINGS, []]);
  });
});

describe('an exception in the code that all checks share', () => {
  const failFor = (prototype, method, isFaulty) => {
    const original = prototype[method];
    return spyOn(prototype, method).and.callFake(function (...args) {
      if (isFaulty(...args)) {
        throw new Error('oops');
      }
      return original.apply(this, args);
    });
  };
  const REASON = jasmine.stringMatching(
    /^ng-strict could not prepare src\/a\.ts for its checks: oops, at .* a bug in ng-strict/,
  );

  it("names the file, keeps the other files' findings, and is not cached", () => {
    const project = new Project(FILES);
    const spy = failFor(MarkupConverter.prototype, 'convertContent', ([node]) =>
      node?.sourceSpan.start.file.url.endsWith('a.html'),
    );
    const failed = project.check();
    expect([places(failed), failed.incomplete]).toEqual([FINDINGS.slice(1), [REASON]]);

    spy.and.callThrough();
    const result = project.append('src/b.html', '\n').check();
    expect([places(result), result.incomplete]).toEqual([FINDINGS, []]);
  });

  it("is handled in the same way while a file's facts are read", () => {
    let calls = 0;
    failFor(
      Compilation.prototype,
      'getDirectiveMetadata',
      (node) => node.getSourceFile().fileName.endsWith('/a.ts') && calls++ === 0,
    );
    const failed = new Project(FILES).check();
    expect([places(failed), failed.incomplete]).toEqual([FINDINGS, [REASON]]);
  });
});
