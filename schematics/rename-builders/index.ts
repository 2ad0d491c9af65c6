import '../../src/util/node-version';
import type { Rule } from '@angular-devkit/schematics';
import { formatTargetName } from '../../src/workspace/configurations';
import { defineRule } from '../../src/workspace/define-rule';
import { readWorkspace } from '../../src/workspace/workspace';
import { renameWrappers } from '../../src/workspace/wrap';

/** Runs for `ng update ng-strict`. Names each wrapper after the builder that it wraps. */
export default function renameBuilders(): Rule {
  return defineRule((files, logger) => {
    const workspace = readWorkspace(files.root, files.read);
    const renamed = workspace ? renameWrappers(workspace) : [];
    if (workspace && renamed.length > 0) {
      files.writeJson(workspace.file, workspace.json);
      logger.info(`Changed the builder's name in ${renamed.map(formatTargetName).join(', ')}.`);
    }
  });
}
