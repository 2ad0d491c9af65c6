import '../../src/util/node-version';
import * as path from 'node:path';
import type { Rule } from '@angular-devkit/schematics';
import { isBaseline } from '../../src/baseline/baseline-file';
import { formatTargetName } from '../../src/workspace/configurations';
import { defineRule } from '../../src/workspace/define-rule';
import { mergeStandInIntoTarget } from '../../src/workspace/stand-ins';
import { listAllTargets, requireProject, requireWorkspace } from '../../src/workspace/workspace';
import { wrapStrictBuilds } from '../../src/workspace/wrap';
import { removeCollection } from '../shared/schematic-collections';
import { listStrictFiles, usesNgStrict, restoreTarget } from './targets';

/** See schema.json. */
export interface RemoveOptions {
  readonly project?: string;
}

/** The tsconfig names that `ng add` creates. Any other tsconfig is the user's, and is kept. */
const CI_TSCONFIG = /^tsconfig\.ci(\.[\w-]+){0,2}\.json$/;

export default function remove(options: RemoveOptions): Rule {
  return defineRule((files, logger) => {
    const workspace = requireWorkspace(files.root, files.read);
    if (options.project !== undefined) {
      requireProject(workspace, options.project);
    }
    wrapStrictBuilds(workspace);
    const targets = listAllTargets(workspace).filter(
      (target) => usesNgStrict(target) && (options.project ?? target.project) === target.project,
    );
    const referencedFiles = new Set(targets.flatMap(listStrictFiles));
    targets.forEach(mergeStandInIntoTarget);
    targets.forEach(restoreTarget);

    const isFullyRemoved = !listAllTargets(workspace).some(usesNgStrict);
    if (isFullyRemoved) {
      removeCollection(workspace);
    }
    files.writeJson(workspace.file, workspace.json);
    const isStillUsed = (file: string): boolean =>
      JSON.stringify(workspace.json).includes(JSON.stringify(file));
    for (const file of [...referencedFiles].filter(
      (item) => files.isInWorkspace(item) && !isStillUsed(item),
    )) {
      const text = files.read(file);
      if (text !== undefined && (isBaseline(text) || CI_TSCONFIG.test(path.basename(file)))) {
        files.delete(file);
      }
    }
    logger.info(
      targets.length === 0
        ? 'No target uses ng-strict.'
        : [
            `Restored or removed ${targets.map(formatTargetName).join(', ')}. Promoted flags and budgets stay.`,
            ...(isFullyRemoved
              ? ['Now uninstall the package, as with `npm uninstall ng-strict`.']
              : []),
          ].join('\n'),
    );
  });
}
