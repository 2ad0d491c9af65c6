// Checks the commit that is checked out, in this process and without setting the workspace up.
import { writeFileSync } from 'node:fs';
import * as path from 'node:path';
import { createCiTsConfig } from '../../dist/schematics/ng-add/ci-tsconfig.js';
import { planProject } from '../../dist/schematics/ng-add/plan.js';
import { readTsConfigChain } from '../../dist/src/config/tsconfig-chain.js';
import { readInstalledVersions } from '../../dist/src/config/versions.js';
import { CompilerClient } from '../../dist/src/engine/client.js';
import { UserError } from '../../dist/src/util/user-error.js';
import { createProgramRequest } from '../../dist/src/workspace/program-request.js';
import { listProjectNames, requireWorkspace } from '../../dist/src/workspace/workspace.js';

/** Writes the tsconfig that `ng add` would write, changed by `edit`, and describes its program. */
export function createStrictRequest(root, project, edit = (json) => json) {
  const workspace = requireWorkspace(root);
  const plan = planProject(workspace, project ?? listProjectNames(workspace)[0]);
  if (typeof plan === 'string') {
    throw new UserError(
      workspace.file,
      `the project cannot be checked, because ${plan}.`,
      'Check another project or other commits.',
    );
  }
  const strict = path.join(root, path.dirname(plan.tsConfig), 'tsconfig.replay.json');
  const { json } = createCiTsConfig(
    readTsConfigChain(root, plan.tsConfig),
    'recommended',
    readInstalledVersions(root),
  );
  writeFileSync(strict, JSON.stringify(edit(json)));
  return createProgramRequest(root, strict, plan.build);
}

export async function timeCheck(setup) {
  const start = performance.now();
  const client = new CompilerClient(setup);
  const result = await client.run({ kind: 'check' }).finally(() => client.close());
  return { result, seconds: (performance.now() - start) / 1000 };
}
