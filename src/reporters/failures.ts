import type { Finding } from '../model/finding';
import { groupBy } from '../util/collections';
import { getRelativePath } from '../util/files/paths';
import { compareText } from '../util/words';
import { toPrintable } from './terminal';

const MAX_FILES = 5;

/** Formats a note for each exception that cost some findings their fix or their causes. */
export function formatFailures(findings: readonly Finding[], workspaceRoot: string): string[] {
  const failures = new Set(findings.flatMap((finding) => finding.failures ?? []));
  // One bug can be reached by many paths, so only the message and the first frame tell bugs apart.
  const groups = groupBy(failures, ({ task, stack }) => [task, ...stack.split('\n', 2)].join());
  return [...groups.values()].flatMap((group) => {
    const files = [...new Set(group.map(({ file }) => getRelativePath(workspaceRoot, file)))].sort(
      compareText,
    );
    const more = files.length > MAX_FILES ? ` and ${files.length - MAX_FILES} more` : '';
    return group
      .slice(0, 1)
      .map(({ task, stack }) =>
        toPrintable(
          `Could not ${task} in ${files.slice(0, MAX_FILES).join(', ')}${more}, and went on without that. ` +
            `This is a bug in ng-strict. Please report it: ${stack}`,
        ),
      );
  });
}
