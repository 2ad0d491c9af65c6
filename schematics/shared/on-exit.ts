const tasks: (() => void)[] = [];

/**
 * Runs a task when the command ends. Only then is it known whether the CLI wrote a schematic's
 * files or made a dry run.
 */
export function runOnExit(task: () => void): void {
  if (tasks.push(task) === 1) {
    process.once('exit', () => tasks.forEach((item) => item()));
  }
}
