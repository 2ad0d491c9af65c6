import { isAtLeast } from '../config/versions';
import assert from 'node:assert/strict';
import { needsImport } from '../util/es-modules';
import { CompilerSession } from '../engine/session';
import type { Check } from '../model/check';
import { isCompilerCode } from '../model/code-families';
import type { Finding } from '../model/finding';
import { loadToolchain, preloadAngular, type Toolchain } from '../ngtsc/toolchain';
import { getRelativePath, resolvePath } from '../util/files/paths';
import { spliceAll } from '../util/files/splice';
import { createProgramRequest } from '../workspace/program-request';
import { type CheckCase, createCaseSource } from './case-source';
import { addUnderlines, removeUnderlines } from './underlines';

export type { CheckCase };

export interface CaseResult {
  /** The text under test, with the underlines that the case expects. */
  readonly expected: string;
  /** The text under test, with the check's actual findings underlined. */
  readonly actual: string;
  readonly fixed: string;
  readonly findings: readonly Finding[];
  /** The errors that TypeScript and Angular themselves report for the case. */
  readonly compilerErrors: readonly string[];
}

export interface RunOptions {
  /** The folder whose Angular and TypeScript compile the cases. Defaults to `process.cwd()`. */
  readonly workspaceRoot?: string;
}

export interface AssertOptions extends RunOptions {
  /** Whether to also fail a case that has a fix but does not state its result in `fixed`. */
  readonly strict?: boolean;
}

const TSCONFIG = {
  compilerOptions: {
    strict: true,
    target: 'ES2022',
    module: 'ES2022',
    skipLibCheck: true,
    experimentalDecorators: true,
    types: [],
  },
  angularCompilerOptions: {
    strictTemplates: true,
    typeCheckHostBindings: true,
    extendedDiagnostics: { defaultCategory: 'suppress' },
  },
};

/**
 * Loads the compilers with `import()`. Node.js before 20.19 cannot `require` Angular, so on those
 * versions await this before any case runs.
 */
export async function loadCompilers({
  workspaceRoot = process.cwd(),
}: RunOptions = {}): Promise<void> {
  await preloadAngular(workspaceRoot);
}

function requireCompilers(workspaceRoot: string): Toolchain {
  try {
    return loadToolchain(workspaceRoot);
  } catch (error) {
    const message =
      'This Node.js can load Angular only with import(). In a test, await loadCompilers() of ng-strict/testing first.';
    throw needsImport(error) ? new Error(message, { cause: error }) : error;
  }
}

/** Runs a check on test cases, compiled as one program by the real compiler. Writes no files. */
export function runCases(
  check: Check,
  inputs: readonly (CheckCase | string)[],
  { workspaceRoot = process.cwd() }: RunOptions = {},
): CaseResult[] {
  const cases = inputs.map(normalizeCase);
  const toolchain = requireCompilers(workspaceRoot);
  const request = createProgramRequest(workspaceRoot, 'ng-strict-cases/tsconfig.json');
  const getCasePath = (index: number, extension: string): string =>
    resolvePath(request.tsConfig, `../case-${index}.${extension}`);
  const overlay = {
    [request.tsConfig]: JSON.stringify({
      ...TSCONFIG,
      compilerOptions: {
        ...TSCONFIG.compilerOptions,
        moduleResolution: isAtLeast(toolchain.ts.version, '5') ? 'bundler' : 'node',
      },
      files: cases.map((_case, index) => getCasePath(index, 'ts')),
    }),
  };
  cases.forEach((item, index) => {
    overlay[getCasePath(index, 'ts')] = createCaseSource(item, index);
    overlay[getCasePath(index, 'html')] = removeUnderlines(item.template ?? '');
  });
  const result = new CompilerSession(
    toolchain,
    { ...request, overlay },
    { onlyChecks: [check] },
  ).run();
  const formatFinding = ({ file, line, code, message }: Finding): string =>
    `${file}:${line} ${code}: ${message}`;
  if (result.incomplete.length > 0) {
    throw new Error(
      [
        'The cases could not be checked.',
        ...result.incomplete,
        ...result.findings.map(formatFinding),
      ].join('\n'),
    );
  }
  return cases.map((item, index) => {
    const [source, template] = ['ts', 'html'].map((extension) =>
      getRelativePath(request.workspaceRoot, getCasePath(index, extension)),
    );
    const file = item.template === undefined ? source : template;
    const expected = item.template ?? item.source ?? '';
    const text = removeUnderlines(expected);
    const caseFindings = result.findings.filter(
      (finding) => finding.file === source || finding.file === template,
    );
    const findings = caseFindings.filter(
      (finding) => finding.code === check.name && finding.file === file,
    );
    const edits = findings
      .flatMap(({ fix }) => fix?.edits ?? [])
      .filter((edit) => edit.file === file);
    return {
      expected,
      actual: addUnderlines(text, findings),
      fixed: spliceAll(text, edits),
      findings,
      compilerErrors: caseFindings.filter(({ code }) => isCompilerCode(code)).map(formatFinding),
    };
  });
}

/** Calls {@link runCases}, and throws at the first case that does not compile or does not pass. */
export function assertCases(
  check: Check,
  cases: readonly (CheckCase | string)[],
  options: AssertOptions = {},
): void {
  runCases(check, cases, options).forEach((result, index) =>
    assertCase(result, normalizeCase(cases[index] ?? ''), options.strict),
  );
}

function assertCase(result: CaseResult, item: CheckCase, strict = false): void {
  const { expected, actual, fixed, findings, compilerErrors } = result;
  assert.deepEqual(compilerErrors, []);
  assert.equal(actual, expected);
  if (item.fixed !== undefined) {
    assert.equal(fixed, item.fixed);
  } else if (strict) {
    const hasFix = findings.some(({ fix }) => fix);
    assert.ok(!hasFix, `The case has a fix, so state its result in "fixed":\n${fixed}`);
  }
  if (item.message) {
    const message = findings[0]?.message;
    assert.ok(message?.includes(item.message), `The first message is: ${message ?? 'none'}`);
  }
}

function normalizeCase(input: CheckCase | string): CheckCase {
  return typeof input === 'string' ? { template: input } : input;
}
