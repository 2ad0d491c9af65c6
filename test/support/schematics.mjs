import { logging } from '@angular-devkit/core';
import { NodeWorkflow } from '@angular-devkit/schematics/tools';
import { lastValueFrom } from 'rxjs';
import { packageRoot } from '../../scripts/link-modules.mjs';
import { Workspace } from './workspace.mjs';

/** Runs a schematic of ours in this process, for a spec that does not test the `ng` command. */
export async function generate(workspace, schematic, options = {}) {
  const workflow = new NodeWorkflow(workspace.root, { schemaValidation: true });
  const lines = [];
  const logger = new logging.Logger('test');
  logger.subscribe(({ message }) => lines.push(message));
  // A schematic finds the workspace from the current folder.
  process.chdir(workspace.root);
  try {
    const collection = `${packageRoot}collection.json`;
    await lastValueFrom(workflow.execute({ collection, schematic, options, logger }), {
      defaultValue: undefined,
    });
  } finally {
    process.chdir(packageRoot);
  }
  return { output: lines.join('\n') };
}

let exampleFiles;

/** A copy of examples/legacy-shop after `ng add`, which runs only for the first copy. */
export async function exampleWithNgStrict() {
  if (!exampleFiles) {
    const workspace = Workspace.example();
    await generate(workspace, 'ng-add');
    exampleFiles = Object.entries(workspace.snapshot());
  }
  return new Workspace(
    Object.fromEntries(exampleFiles.map(([file, bytes]) => [file, Buffer.from(bytes, 'latin1')])),
  );
}
