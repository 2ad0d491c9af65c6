import * as path from 'node:path';
import { findFlagByCode, isFlagOn } from '../config/presets';
import { readTsConfigChain } from '../config/tsconfig-chain';
import { readInstalledVersions } from '../config/versions';
import type { CompilerPool } from '../engine/compiler-pool';
import { isCompilerCode } from '../model/code-families';
import type { Finding } from '../model/finding';
import type { ProgramRequest } from '../model/request';
import type { CheckResult } from '../model/result';
import { isNothingToCheck } from '../ngtsc/program-config';
import { formatBrokenBuild } from '../reporters/broken-build';
import { toPrintable } from '../reporters/terminal';
import { getRelativePath } from '../util/files/paths';
import { readText, type ReadText } from '../util/files/text';
import { UserError } from '../util/user-error';

/** The codes of the most common strict errors. Each is reported only under one specific flag. */
const SINGLE_FLAG_CODES = /^TS(253[123]|2564|1804[789]|411[1456]|7006|7030|7053)$/;

/** A strict program, and the result of its check. */
export interface CheckedRequest {
  readonly request: ProgramRequest;
  readonly result: CheckResult;
}

/** Returns the tsconfig of the build or, without a build, the one that the strict one extends. */
export function findOrdinaryTsConfig(
  { workspaceRoot, tsConfig, bundler }: ProgramRequest,
  read: ReadText = readText,
): string {
  return (
    bundler?.tsConfig ?? readTsConfigChain(workspaceRoot, tsConfig, read).at(-2)?.path ?? tsConfig
  );
}

/** Leaves out the findings that need a flag that a tsconfig has off. This needs no compilation. */
export function filterPossibleFindings(
  workspaceRoot: string,
  tsConfig: string,
  findings: readonly Finding[],
): Finding[] {
  const chain = readTsConfigChain(workspaceRoot, tsConfig);
  const versions = readInstalledVersions(path.dirname(tsConfig));
  return findings.filter(({ code }) => {
    const flag = SINGLE_FLAG_CODES.test(code) ? findFlagByCode(code) : undefined;
    return flag === undefined || isFlagOn(flag, chain, versions);
  });
}

/**
 * Returns lines that warn of the added baseline entries that are errors under the ordinary tsconfig
 * too. A finding that several programs have is compiled in the first of them.
 *
 * @param read Reads the strict tsconfigs, which a schematic has not written yet.
 */
export async function warnOfBrokenBuild(
  added: readonly Finding[],
  programs: readonly CheckedRequest[],
  compilers: CompilerPool,
  read?: ReadText,
): Promise<string[]> {
  const remaining = new Set(added.filter(({ code }) => isCompilerCode(code)).map(getFindingKey));
  const lines: string[] = [];
  for (const { request, result } of programs) {
    const own = result.findings.filter((finding) => remaining.delete(getFindingKey(finding)));
    const tsConfig = findOrdinaryTsConfig(request, read);
    if (own.length > 0 && tsConfig !== request.tsConfig) {
      const { workspaceRoot, bundler, skipsTemplates } = request;
      const ordinary = { workspaceRoot, tsConfig, bundler, skipsTemplates };
      lines.push(...(await describeOrdinaryErrors(ordinary, own, compilers)));
    }
  }
  return lines;
}

/** Compiles the files of some findings, and describes the errors that are at the same places. */
async function describeOrdinaryErrors(
  request: ProgramRequest,
  findings: readonly Finding[],
  compilers: CompilerPool,
): Promise<string[]> {
  const { workspaceRoot, tsConfig } = request;
  const name = getRelativePath(workspaceRoot, tsConfig);
  const formatUnknown = (reason: string): string[] => [
    toPrintable(`Could not tell whether ${name} has the accepted errors too. ${reason}`),
  ];
  try {
    const possible = filterPossibleFindings(workspaceRoot, tsConfig, findings);
    if (possible.length === 0) {
      return [];
    }
    const only = [...new Set(possible.map(({ file }) => file))];
    const client = compilers.take({ request });
    // This is the job that can check some files of a program without an earlier run.
    const result = await client
      .run({ kind: 'fix', by: 'compile', only })
      .finally(() => compilers.release(client));
    // Flags can change the code of an error, so only the places are compared.
    const places = new Set(possible.map(getPlace));
    const errors = result.findings.filter(
      (finding) => finding.severity === 'error' && places.has(getPlace(finding)),
    );
    return errors.length > 0
      ? formatBrokenBuild(name, errors)
      : result.incomplete.slice(0, 1).flatMap(formatUnknown);
  } catch (error) {
    if (!(error instanceof UserError)) {
      throw error;
    }
    return isNothingToCheck(error) ? [] : formatUnknown(`${error.where}: ${error.problem}`);
  }
}

function getPlace({ file, line, column }: Finding): string {
  return `${file}:${line}:${column}`;
}

function getFindingKey(finding: Finding): string {
  return `${getPlace(finding)} ${finding.code}`;
}
