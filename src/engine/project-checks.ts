import { findIneffectiveCompilerOptions } from '../checks/config-findings';
import { isFromFirstRelease, UNSAFE_SIDE_EFFECT } from '../checks/registry';
import { findUncheckedFiles } from '../checks/unchecked-files';
import { getCheckSeverity } from '../config/check-settings';
import type { Finding } from '../model/finding';
import { hashModule, computeSideEffectFindings } from '../side-effects/findings';
import type { CheckedProgram } from './checked-program';
import { runsOwnChecks } from './run';

/** What the checks of the whole project find. */
export interface ProjectFindings {
  readonly findings: readonly Finding[];
  /**
   * A hash of each module's side effects. It is set if some package.json lets the bundler drop
   * modules.
   */
  readonly sideEffectHashes?: ReadonlyMap<string, string> | undefined;
}

/** Runs the checks that look at the configuration or at all modules, and not at one file. */
export function checkProject({ run, program, scope, isComplete }: CheckedProgram): ProjectFindings {
  if (!runsOwnChecks(run)) {
    return { findings: [] };
  }
  const { toolchain, request, config, checks } = run;
  const severity = isComplete ? getCheckSeverity(UNSAFE_SIDE_EFFECT, config.settings) : undefined;
  // A project set up by the first release has not opted in to all that this check finds today.
  const isLenient = isFromFirstRelease(config.settings);
  const effects =
    severity &&
    computeSideEffectFindings(program, scope.loader.createHost(), request, {
      code: UNSAFE_SIDE_EFFECT.name,
      severity,
      isLenient,
    });
  const findings = [
    ...findIneffectiveCompilerOptions(toolchain, config.chain, config.settings, checks.codes),
    ...(isComplete ? findUncheckedFiles(request, config, program.original) : []),
    ...(effects?.findings ?? []),
  ];
  const sideEffectHashes =
    effects &&
    new Map(
      [...effects.graph].map(([file, module]) => [
        file,
        hashModule(toolchain.ts, module, module.edges),
      ]),
    );
  return { findings, sideEffectHashes };
}
