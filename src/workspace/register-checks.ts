import type { Rule } from '@angular-devkit/schematics';
import type { Category } from '../config/check-settings';
import { getArrayAt, ensureObject } from '../util/json/value';
import { defineRule } from './define-rule';
import { listProjectPrograms } from './programs';
import { listProjectNames, requireProject, requireWorkspace } from './workspace';

export interface RegisterChecksOptions {
  /** The module that exports the plugin, such as `my-library/checks`. */
  readonly plugin: string;
  /** Severities by code, such as `{ 'my-library/noLegacyButton': 'error' }`. */
  readonly checks?: Readonly<Record<string, Category>>;
  /** The project to register the plugin in. The default is every project. */
  readonly project?: string | undefined;
}

/**
 * Creates a rule for a library's own `ng add`. The rule adds the library's plugin to each strict
 * tsconfig, and keeps any severity that the user has set. It changes nothing if ng-strict is not
 * set up.
 */
export function registerChecks({ plugin, checks = {}, project }: RegisterChecksOptions): Rule {
  return defineRule((files, logger) => {
    const workspace = requireWorkspace(files.root, files.read);
    if (project !== undefined) {
      requireProject(workspace, project);
    }
    const gates = (project === undefined ? listProjectNames(workspace) : [project])
      .flatMap((name) => listProjectPrograms(files, workspace, name))
      .filter(({ role, tsConfig }) => role === 'gate' && files.isInWorkspace(tsConfig));
    for (const { tsConfig } of gates) {
      const json = files.readJson(tsConfig);
      const options = ensureObject(json, 'ngStrictOptions');
      options['plugins'] = [...new Set([...getArrayAt(options, 'plugins'), plugin])];
      for (const [code, category] of Object.entries(checks)) {
        ensureObject(options, 'checks')[code] ??= category;
      }
      files.writeJson(tsConfig, json);
    }
    if (gates.length === 0) {
      logger.info(
        `The checks of ${plugin} were not registered, because no project uses ng-strict.`,
      );
    }
  });
}
