import { join } from 'node:path';
import type { CheckedRequest } from '../../src/gate/ordinary-build';
import { mergeSpecResults } from '../../src/gate/specs';
import type { OtherChecks } from '../../src/model/request';
import type { CheckResult } from '../../src/model/result';
import { passIfEmpty } from '../../src/ngtsc/program-config';
import { uniqueBy } from '../../src/util/collections';
import { type JsonObject, getStringAt } from '../../src/util/json/value';
import { listOptionLayers } from '../../src/workspace/configurations';
import { createProgramRequest } from '../../src/workspace/program-request';
import { ProjectFiles } from '../../src/workspace/project-files';
import {
  requireProject,
  listProjectTargets,
  type TargetEntry,
  type Workspace,
} from '../../src/workspace/workspace';
import type { AddOptions } from './options';
import { checkForBaseline, recordBaseline } from './record-baseline';
import { writeStrictTsConfig } from './strict-files';

/** The check target that is to cover a project's specs. */
export interface SpecPlan {
  readonly project: string;
  /** The options of the check target. `addSpecs` changes them in place. */
  readonly options: JsonObject;
  readonly checkedElsewhere?: OtherChecks;
  /** Returns the result of checking the build. Its findings are left out of the specs' baseline. */
  readonly getBuildResult: () => Promise<CheckResult>;
}

/**
 * Makes a check target cover the project's specs and web workers. Returns messages for the user.
 */
export async function addSpecs(
  files: ProjectFiles,
  workspace: Workspace,
  plan: SpecPlan,
  { preset, skipBaseline }: AddOptions,
): Promise<string[]> {
  const { project, options, checkedElsewhere } = plan;
  if ('specTsConfigs' in options) {
    return ['Its specs are covered already.'];
  }
  const written = findSpecAndWorkerTsConfigs(files, workspace, project).map(({ kind, file }) =>
    writeStrictTsConfig(files, project, file, preset, kind),
  );
  const [first] = written;
  if (!first) {
    return ['It has no tsconfig for specs or web workers.'];
  }
  options['specTsConfigs'] = written.map(({ strictTsConfig }) => strictTsConfig);
  const changes = written.flatMap((item) => item.changes.slice(0, 1));
  if (skipBaseline) {
    return changes;
  }
  const programs: CheckedRequest[] = [];
  for (const { strictTsConfig } of written) {
    const request = {
      ...createProgramRequest(files.root, strictTsConfig),
      skipsTemplates: true,
      checkedElsewhere,
    };
    const result = await checkForBaseline(files, request, first.baseline).catch(passIfEmpty);
    programs.push({ request, result });
  }
  options['specBaseline'] = first.baseline;
  const merged = mergeSpecResults(
    await plan.getBuildResult(),
    programs.map(({ result }) => result),
  );
  return [
    ...changes,
    ...(await recordBaseline(files, first.baseline, merged, programs, first.eol)),
  ];
}

function findSpecAndWorkerTsConfigs(
  files: ProjectFiles,
  workspace: Workspace,
  project: string,
): { kind: string; file: string }[] {
  const targets = listProjectTargets(workspace, project);
  const listOptionValues = (key: string, fromTargets: readonly TargetEntry[]): string[] =>
    fromTargets.flatMap(listOptionLayers).flatMap((layer) => getStringAt(layer, key) ?? []);
  const root = getStringAt(requireProject(workspace, project), 'root') ?? '';
  const specs = listOptionValues(
    'tsConfig',
    targets.filter(({ name }) => name === 'test'),
  );
  const all = [
    // Some test builders use this file by default, even if no option names it.
    ...(specs.length > 0 ? specs : [join(root, 'tsconfig.spec.json')]).map((file) => ({
      kind: 'spec',
      file,
    })),
    ...listOptionValues('webWorkerTsConfig', targets).map((file) => ({ kind: 'worker', file })),
  ];
  return uniqueBy(
    all.filter(({ file }) => files.exists(file)),
    ({ file }) => files.getRelativePath(file),
  );
}
