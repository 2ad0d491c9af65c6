import '../../src/util/node-version';
import { dirname } from 'node:path';
import type { Rule } from '@angular-devkit/schematics';
import { readBaseline } from '../../src/baseline/baseline-file';
import { compareWithBaseline } from '../../src/baseline/compare';
import { reviseBaseline } from '../../src/baseline/revise';
import {
  CHECKS_ADDED_LATER,
  isFromFirstRelease,
  UNSAFE_SIDE_EFFECT,
} from '../../src/checks/registry';
import { readCheckSettings, type CheckSettings } from '../../src/config/check-settings';
import { readTsConfigChain } from '../../src/config/tsconfig-chain';
import type { ProgramRequest } from '../../src/model/request';
import { formatBugs } from '../../src/reporters/bugs';
import { toPrintable } from '../../src/reporters/terminal';
import { formatCodes } from '../../src/reporters/text';
import { uniqueBy } from '../../src/util/collections';
import { preloadParsers } from '../../src/ngtsc/toolchain';
import { ensureObject, getObjectAt, getStringAt } from '../../src/util/json/value';
import { UserError } from '../../src/util/user-error';
import { formatCount } from '../../src/util/words';
import { defineRule } from '../../src/workspace/define-rule';
import { readDeclaredGate } from '../../src/workspace/declared-gate';
import { ProjectFiles } from '../../src/workspace/project-files';
import { addStandIns } from '../../src/workspace/stand-ins';
import { BUILD_BUILDER, getBuilder, CHECK_BUILDER } from '../../src/workspace/unwrap';
import {
  listProjectNames,
  readWorkspace,
  listProjectTargets,
  type TargetEntry,
  type Workspace,
} from '../../src/workspace/workspace';
import { checkAndCache } from '../shared/run-compiler';

/**
 * Runs for `ng update ng-strict`. Turns on the checks that a strict tsconfig does not name yet,
 * without making the build fail.
 */
export default function update(): Rule {
  return defineRule(async (files, logger) => {
    const workspace = readWorkspace(files.root, files.read);
    if (!workspace) {
      return;
    }
    // Two gates can share a tsconfig, so read the settings of all gates before changing any.
    const gates = listProjectNames(workspace).flatMap((project) =>
      listProjectGates(files, workspace, project),
    );
    const plans = uniqueBy(
      gates,
      ({ request, baseline }) => `${request.tsConfig}\0${baseline ?? ''}`,
    )
      .filter(({ request }) => files.isInWorkspace(request.tsConfig))
      .map((gate) => ({
        ...gate,
        settings: readCheckSettings(
          readTsConfigChain(files.root, gate.request.tsConfig, files.read),
        ),
      }));
    for (const plan of plans) {
      (await enableNewChecks(files, plan)).forEach((line) => logger.info(line));
    }
    if (addStandIns(workspace, listProjectNames(workspace)).length > 0) {
      files.writeJson(workspace.file, workspace.json);
    }
  });
}

/** A strict program and the path of its baseline. */
interface GateWithBaseline {
  readonly request: ProgramRequest;
  readonly baseline: string | undefined;
}

/** Lists the strict programs of a project's check targets and build configurations. */
function listProjectGates(
  files: ProjectFiles,
  workspace: Workspace,
  project: string,
): GateWithBaseline[] {
  return listProjectTargets(workspace, project).flatMap((target) => {
    const configurations = [undefined, ...Object.keys(getObjectAt(target.json, 'configurations'))];
    const toCheckTarget = (name: string | undefined): TargetEntry => ({
      ...target,
      json: { options: { buildTarget: [project, target.name, name].filter(Boolean).join(':') } },
    });
    const checks =
      getBuilder(target) === CHECK_BUILDER
        ? [target]
        : getBuilder(target) === BUILD_BUILDER
          ? configurations.map(toCheckTarget)
          : [];
    return checks
      .flatMap((check) => readDeclaredGate(files.root, workspace, check) ?? [])
      .map(({ request, settings }) => ({ request, baseline: getStringAt(settings, 'baseline') }));
  });
}

/**
 * Makes the new checks errors, and adds their current findings to the baseline. A check stays a
 * warning if no baseline can accept its findings. Returns messages for the user.
 */
async function enableNewChecks(
  files: ProjectFiles,
  { request, baseline: name, settings }: GateWithBaseline & { readonly settings: CheckSettings },
): Promise<string[]> {
  const added = CHECKS_ADDED_LATER.filter((code) => !settings.categories.has(code));
  if (added.length === 0) {
    return [];
  }
  const tsConfig = files.getRelativePath(request.tsConfig);
  const writeEnabledChecks = (codes: readonly string[]): void => {
    const json = files.readJson(tsConfig);
    const checks = ensureObject(json, 'ngStrictOptions', 'checks');
    added.forEach((code) =>
      codes.includes(code) ? (checks[code] = 'error') : Reflect.deleteProperty(checks, code),
    );
    files.writeJson(tsConfig, json);
  };
  writeEnabledChecks(added);
  const result = await checkAndCache(files, request);
  if (result.incomplete.length > 0) {
    throw new UserError(
      tsConfig,
      toPrintable(`the check stopped early. ${result.incomplete.join(' ')}`),
      'Fix that, then run: ng update ng-strict --name name-new-checks',
    );
  }
  // Naming any new check also makes the side-effect check report more than in the first release.
  const codes = [...added, ...(isFromFirstRelease(settings) ? [UNSAFE_SIDE_EFFECT.name] : [])];
  const baseline = name === undefined ? undefined : readBaseline(files.root, files.resolve(name));
  const blocked = new Set(
    result.findings.filter(({ identity }) => !identity || !baseline).map(({ code }) => code),
  );
  const enabledCodes = added.filter((code) => !blocked.has(code));
  writeEnabledChecks(enabledCodes);
  const warningCodes = added.filter((code) => blocked.has(code));
  const lines = [
    `${tsConfig} now makes ${formatCount(enabledCodes.length, 'new check')} errors.`,
    ...(warningCodes.length > 0
      ? [
          `These stay warnings, because no baseline can accept what they find: ${warningCodes.join(', ')}.`,
        ]
      : []),
  ];
  if (name === undefined || !baseline) {
    return lines;
  }
  await preloadParsers(dirname(request.tsConfig));
  const comparison = compareWithBaseline(result, baseline, request);
  const { text, added: accepted } = reviseBaseline(
    baseline,
    { ...comparison, stale: [] },
    result.coverage,
    {
      isFullUpdate: false,
      accepts: ({ code }) => codes.includes(code),
    },
  );
  if (text !== undefined && accepted.length > 0) {
    files.write(name, text);
    lines.push(
      `${name} accepts the ${formatCount(accepted.length, 'finding')} that they have today:`,
      ...formatCodes(accepted),
      ...formatBugs(accepted),
    );
  }
  return lines;
}
