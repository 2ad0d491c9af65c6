import type { Rule, SchematicContext } from '@angular-devkit/schematics';
import { toCrash } from '../util/crash';
import { UserError } from '../util/user-error';
import { loadDevkitSchematics } from './devkit';
import { ProjectFiles } from './project-files';

export type RuleFunction = (
  files: ProjectFiles,
  logger: SchematicContext['logger'],
) => Promise<void> | void;

/** Creates a schematic rule that reports a `UserError` as one message, without a stack trace. */
export function defineRule(run: RuleFunction): Rule {
  return async (tree, context) => {
    try {
      await run(new ProjectFiles(tree), context.logger);
    } catch (error) {
      throw error instanceof UserError
        ? new (loadDevkitSchematics().SchematicsException)(error.message)
        : toCrash(error);
    }
  };
}
