import { dirname } from 'node:path';
import type { Rule } from '@angular-devkit/schematics';
import { readBaseline } from '../../src/baseline/baseline-file';
import { compareWithBaseline } from '../../src/baseline/compare';
import { reviseBaseline } from '../../src/baseline/ratchet';
import { ADDED_LATER, isFromFirstRelease, UNSAFE_SIDE_EFFECT } from '../../src/checks/registry';
import { readCheckSettings, type CheckSettings } from '../../src/config/check-settings';
import { readTsConfigChain } from '../../src/config/tsconfig-chain';
import type { ProgramRequest } from '../../src/model/request';
import { formatBugs } from '../../src/reporters/bugs';
import { printable } from '../../src/reporters/terminal';
import { formatCodes } from '../../src/reporters/text';
import { uniqueBy } from '../../src/util/collections';
import { preloadParsers } from '../../src/ngtsc/toolchain';
import { ensureObject, objectAt, stringAt } from '../../src/util/json/value';
import { UserError } from '../../src/util/user-error';
import { count } from '../../src/util/words';
import { defineRule } from '../../src/workspace/define-rule';
import { gateOf } from '../../src/workspace/gate-of';
import { ProjectFiles } from '../../src/workspace/project-files';
import { addStandIns } from '../../src/workspace/stand-ins';
import { BUILD, builderOf, CHECK } from '../../src/workspace/unwrap';
import {
  projectNames,
  readWorkspace,
  targetEntries,
  type TargetEntry,
  type Workspace,
} from '../../src/workspace/workspace';
import { openRequest } from '../shared/run-compiler';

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
    const gates = projectNames(workspace).flatMap((project) => gatesOf(files, workspace, project));
    const plans = uniqueBy(
      gates,
      ({ request, baseline }) => `${request.tsConfig}\0${baseline ?? ''}`,
    )
      .filter(({ request }) => files.isOwn(request.tsConfig))
      .map((gate) => ({
        ...gate,
        settings: readCheckSettings(
          readTsConfigChain(files.root, gate.request.tsConfig, files.read),
        ),
      }));
    for (const plan of plans) {
      (await optIn(files, plan)).forEach((line) => logger.info(line));
    }
    if (addStandIns(workspace, projectNames(workspace)).length > 0) {
      files.writeJson(workspace.file, workspace.json);
    }
  });
}

/** A strict program and the path of its baseline. */
interface Gate {
  readonly request: ProgramRequest;
  readonly baseline: string | undefined;
}

/** Lists the strict programs of a project's check targets and build configurations. */
function gatesOf(files: ProjectFiles, workspace: Workspace, project: string): Gate[] {
  return targetEntries(workspace, project).flatMap((target) => {
    const configurations = [undefined, ...Object.keys(objectAt(target.json, 'configurations'))];
    const asCheck = (name: string | undefined): TargetEntry => ({
      ...target,
      json: { options: { buildTarget: [project, target.name, name].filter(Boolean).join(':') } },
    });
    const checks =
      builderOf(target) === CHECK
        ? [target]
        : builderOf(target) === BUILD
          ? configurations.map(asCheck)
          : [];
    return checks
      .flatMap((check) => gateOf(files.root, workspace, check) ?? [])
      .map(({ request, settings }) => ({ request, baseline: stringAt(settings, 'baseline') }));
  });
}

/**
 * Makes the new checks errors, and adds their current findings to the baseline. A check stays a
 * warning if no baseline can accept its findings. Returns messages for the user.
 */
async function optIn(
  files: ProjectFiles,
  { request, baseline: name, settings }: Gate & { readonly settings: CheckSettings },
): Promise<string[]> {
  const added = ADDED_LATER.filter((code) => !settings.categories.has(code));
  if (added.length === 0) {
    return [];
  }
  const tsConfig = files.nameOf(request.tsConfig);
  const setAll = (codes: readonly string[]): void => {
    const json = files.readJson(tsConfig);
    const checks = ensureObject(json, 'ngStrictOptions', 'checks');
    added.forEach((code) =>
      codes.includes(code) ? (checks[code] = 'error') : Reflect.deleteProperty(checks, code),
    );
    files.writeJson(tsConfig, json);
  };
  setAll(added);
  const compiler = openRequest(files, request);
  const result = await compiler.run({ kind: 'check' }).finally(() => compiler.close());
  if (result.incomplete.length > 0) {
    throw new UserError(
      tsConfig,
      printable(`the check stopped early. ${result.incomplete.join(' ')}`),
      'Fix that, then run: ng update ng-strict --name name-new-checks',
    );
  }
  // Naming any new check also makes the side-effect check report more than in the first release.
  const codes = [...added, ...(isFromFirstRelease(settings) ? [UNSAFE_SIDE_EFFECT.name] : [])];
  const baseline = name === undefined ? undefined : readBaseline(files.root, files.resolve(name));
  const blocked = new Set(
    result.findings.filter(({ identity }) => !identity || !baseline).map(({ code }) => code),
  );
  const named = added.filter((code) => !blocked.has(code));
  setAll(named);
  const left = added.filter((code) => blocked.has(code));
  const lines = [
    `${tsConfig} now makes ${count(named.length, 'new check')} errors.`,
    ...(left.length > 0
      ? [`These stay warnings, because no baseline can accept what they find: ${left.join(', ')}.`]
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
      isWhole: false,
      accepts: ({ code }) => codes.includes(code),
    },
  );
  if (text !== undefined && accepted.length > 0) {
    files.write(name, text);
    lines.push(
      `${name} accepts the ${count(accepted.length, 'finding')} that they have today:`,
      ...formatCodes(accepted),
      ...formatBugs(accepted),
    );
  }
  return lines;
}
