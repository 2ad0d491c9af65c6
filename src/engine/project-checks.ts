import type * as ts from 'typescript';
import { configFindings } from '../checks/config-findings';
import { UNSAFE_SIDE_EFFECT } from '../checks/registry';
import { uncheckedFiles } from '../checks/unchecked-files';
import { severityOf } from '../config/check-settings';
import type { Finding } from '../model/finding';
import type { Compilation } from '../ngtsc/private-api';
import { sideEffectFindings } from '../side-effects/findings';
import type { Run } from './run';

/** What the checks of the whole project find. */
export interface ProjectFindings {
  readonly findings: readonly Finding[];
  /** Whether some package.json lets the bundler drop modules. */
  readonly hasDroppable: boolean;
}

/** @param isComplete Whether the compiler has understood the code. */
export function checkProject(
  run: Run,
  program: Compilation,
  host: ts.CompilerHost,
  isComplete: boolean,
): ProjectFindings {
  const { toolchain, request, config, checks } = run;
  const severity = isComplete ? severityOf(UNSAFE_SIDE_EFFECT, config.settings) : undefined;
  const check = severity && { code: UNSAFE_SIDE_EFFECT.name, severity };
  const effects =
    check &&
    sideEffectFindings(toolchain.ts, program.original, host, program.files(), request, check);
  const findings = [
    ...configFindings(toolchain, config.chain, config.settings, checks.codes),
    ...(isComplete ? uncheckedFiles(request, config, program.original) : []),
    ...(effects ?? []),
  ];
  return { findings, hasDroppable: effects !== undefined };
}
