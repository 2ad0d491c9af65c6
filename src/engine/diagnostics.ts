import type * as ts from 'typescript';
import { GeneratedFiles } from '../config/generated-files';
import type { TsConfigChain } from '../config/tsconfig-chain';
import { Asserter } from '../fixes/assert/asserter';
import { toFailure } from '../fixes/failures';
import { CauseFinder } from '../fixes/flow/causes';
import { FlowGraph } from '../fixes/flow/graph';
import { Fixer, type FixerSetup } from '../fixes/propose/fixer';
import { traceDeclarations } from '../fixes/verify/trace-declarations';
import type { Failure, Finding } from '../model/finding';
import type { FileResult } from '../model/suppression';
import { findBlindSpots } from '../analysis/blind-spots';
import { readFlaggedExpression } from '../analysis/flagged-expression';
import type { Diagnosis } from '../ngtsc/diagnose';
import {
  listDirectiveComments,
  getSuppressedDiagnostics,
} from '../ngtsc/private-api/comment-directives';
import { getComponentFile } from '../ngtsc/private-api/compilation';
import { getDiagnosticCode, isReported, toFinding } from '../ngtsc/to-finding';
import { memoize } from '../util/collections';
import { isInNodeModules } from '../util/files/paths';
import type { OrderDependenceFinder, PotentialError } from './order-dependence';
import type { Run } from './run';

/** The errors of Angular's class analysis whose cause lies in the class they are reported on. */
const LOCAL_METADATA_ERROR = /^NG(2003|2016|2023)$/;

/** Whether a finding depends only on its own file and on what that file imports. */
export function isLocalFinding({ code }: Finding): boolean {
  // TS6142: importing a .tsx file without `jsx` loads nothing, so only a whole run has its types.
  // NG1xxx to NG6xxx are errors in Angular's decorators and NgModules, which other files can cause.
  // TS1149 and TS1261: which spelling of a file's name is wrong depends on which is loaded first.
  return !/^(TS(6142|1149|1261)|NG[1-6]\d{3})$/.test(code) || LOCAL_METADATA_ERROR.test(code);
}

/**
 * Converts the compilers' diagnostics to findings with their fixes, and adds each to the result of
 * its file. It also records the errors that a comment or a setting hides.
 *
 * @param isInOtherPartition Whether another worker or shard reports on a file.
 * @returns The findings that belong to no file in `results`.
 */
export function addDiagnosticsToResults(
  { toolchain: { ts }, request, job, config }: Run,
  { program, reports }: Pick<FixerSetup, 'program' | 'reports'>,
  diagnosis: Diagnosis,
  finder: OrderDependenceFinder,
  results: ReadonlyMap<string, FileResult>,
  isInOtherPartition: (file: string) => boolean,
): Finding[] {
  const { workspaceRoot } = request;
  const proposes = job.kind === 'fix' && job.proposes === true;
  const graph =
    diagnosis.incomplete.length === 0 && (proposes || job.kind === 'explain')
      ? new FlowGraph(
          diagnosis.templateProgram,
          diagnosis.semantic,
          createGeneratedFileTest(workspaceRoot, config.chain),
          diagnosis.isWhole && !(job.kind === 'fix' && job.only)
            ? undefined
            : new Set(results.keys()),
        )
      : undefined;
  const causes = graph && new CauseFinder(graph, workspaceRoot);
  const fixer = new Fixer({ program, reports, workspaceRoot, graph }, diagnosis.semantic);
  const asserter =
    'asserts' in job && job.asserts
      ? new Asserter({ program: diagnosis.templateProgram, reports, workspaceRoot })
      : undefined;
  // While `--fix` verifies its edits, a new error must be traced to the fix that caused it.
  const tracesOrigins =
    job.kind === 'fix' && !asserter && Object.keys(request.overlay ?? {}).length > 0;
  const toFindingWithIdentity = (item: ts.Diagnostic): Finding => ({
    ...toFinding(ts, request, item),
    identity: reports.identifyDiagnostic(item),
  });
  /** Returns a diagnostic's fix and origins. An exception in one of them costs only that part. */
  const explain = (item: ts.Diagnostic): Partial<Finding> => {
    const failures = [...(graph?.failures ?? [])];
    const attempt = <T>(task: Failure['task'], compute: () => T): T | undefined => {
      try {
        return compute();
      } catch (error) {
        failures.push(toFailure(error, task, item.file));
        return undefined;
      }
    };
    const trace = (): Finding['declarations'] =>
      traceDeclarations(diagnosis.templateProgram, item, workspaceRoot);
    const bug = attempt('find a cause', () => causes?.describeBrokenUrl(item));
    const expression = attempt('find a cause', () =>
      readFlaggedExpression(diagnosis.templateProgram, item),
    );
    return {
      fix: attempt('propose a fix', () => fixer.proposeFix(item)),
      ...(proposes
        ? { obstacle: attempt('find a cause', () => causes?.describeObstacle(item)) }
        : causes && { causes: attempt('find a cause', () => causes.findCauses(item)) ?? [] }),
      ...(asserter && {
        assertions: attempt('propose a fix', () => asserter.listAssertions(item)),
        obstacle: attempt('find a cause', () => asserter.describeObstacle(item)),
      }),
      ...(bug && { bug }),
      ...(expression && { expression }),
      declarations: tracesOrigins ? attempt('trace an error', trace) : undefined,
      ...(failures.length > 0 && { failures }),
    };
  };
  const generalFindings = diagnosis.blocking
    .filter((item) => isReported(ts, item))
    .map((item) => toFinding(ts, request, item));
  for (const item of diagnosis.semantic.filter((diagnostic) => isReported(ts, diagnostic))) {
    const owner = getComponentFile(item) ?? item.file;
    const fileFindings = results.get(owner?.fileName ?? '')?.findings;
    // An incremental run also gets the metadata errors of files that it reads but does not check.
    // They are skipped, because the snapshot already has them.
    if (
      fileFindings ??
      !(
        owner &&
        (isInOtherPartition(owner.fileName) || LOCAL_METADATA_ERROR.test(getDiagnosticCode(item)))
      )
    ) {
      (fileFindings ?? generalFindings).push({ ...toFindingWithIdentity(item), ...explain(item) });
    }
  }
  // This comes last, because the order in which the type checker first sees types decides the order
  // of a union's members in messages.
  for (const [name, { findings, hidden, unreported, blindSpots }] of job.kind.startsWith('compile')
    ? []
    : results) {
    const file = program.original.getSourceFile(name);
    if (file && !file.isDeclarationFile && !isInNodeModules(name)) {
      const comment =
        listDirectiveComments(file).find(({ name }) => name === '@ts-nocheck')?.name ??
        '@ts-ignore or @ts-expect-error';
      const quiet = findQuietErrors(findings, finder.listPotentialErrors(file), (item) => ({
        ...toFindingWithIdentity(item),
        ...(asserter && explain(item)),
      }));
      // A place under a comment counts as hidden even if it is not the first of its union, so that
      // the result does not depend on the other files.
      const suppressed = getSuppressedDiagnostics(program.getProgramFor(file), file)
        .map(toFindingWithIdentity)
        .filter((finding) => !quiet.has(getPlaceKey(finding)));
      quiet.forEach(({ finding, isHidden }) => (isHidden ? suppressed : unreported).push(finding));
      hidden.push(...suppressed.map((finding) => ({ ...finding, cause: comment })));
      blindSpots.push(...findBlindSpots(program, file, workspaceRoot));
    }
  }
  return generalFindings;
}

export function createGeneratedFileTest(
  workspaceRoot: string,
  chain: TsConfigChain,
): (file: ts.SourceFile) => boolean {
  const generated = new GeneratedFiles(workspaceRoot, chain);
  return memoize(({ fileName, text }) => generated.findReason(fileName, text) !== undefined);
}

/** Finds the potential errors that are not among a file's findings, keyed by their place. */
function findQuietErrors(
  findings: readonly Finding[],
  potential: readonly PotentialError[],
  convert: (diagnostic: ts.Diagnostic) => Finding,
): Map<string, { finding: Finding; isHidden: boolean }> {
  const quiet = new Map(
    potential.map(({ diagnostic, isHidden }) => {
      const finding = convert(diagnostic);
      return [getPlaceKey(finding), { finding, isHidden }];
    }),
  );
  (quiet.size > 0 ? findings : []).forEach((finding) => quiet.delete(getPlaceKey(finding)));
  return quiet;
}

/** The scope tells apart the components that share a template. */
function getPlaceKey({ code, file, line, column, identity }: Finding): string {
  return JSON.stringify([code, file, line, column, identity?.scope]);
}
