import type * as ts from 'typescript';
import { configFindings } from '../checks/config-findings';
import { isFromFirstRelease, UNSAFE_SIDE_EFFECT } from '../checks/registry';
import { uncheckedFiles } from '../checks/unchecked-files';
import { severityOf } from '../config/check-settings';
import type { Finding } from '../model/finding';
import type { Compilation } from '../ngtsc/private-api';
import { digestOfModule, sideEffectFindings } from '../side-effects/findings';
import type { Run } from './run';

/** What the checks of the whole project find. */
export interface ProjectFindings {
  readonly findings: readonly Finding[];
  /** A digest of each module, where some package.json lets the bundler drop any. */
  readonly modules?: ReadonlyMap<string, string> | undefined;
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
  // A set-up of the first release has not opted in to all that this check finds today.
  const isLenient = isFromFirstRelease(config.settings);
  const effects =
    severity &&
    sideEffectFindings(program, host, request, {
      code: UNSAFE_SIDE_EFFECT.name,
      severity,
      isLenient,
    });
  const findings = [
    ...configFindings(toolchain, config.chain, config.settings, checks.codes),
    ...(isComplete ? uncheckedFiles(request, config, program.original) : []),
    ...(effects?.findings ?? []),
  ];
  const modules =
    effects &&
    new Map(
      [...effects.graph].map(([file, module]) => [
        file,
        digestOfModule(toolchain.ts, module, module.edges),
      ]),
    );
  return { findings, modules };
}
