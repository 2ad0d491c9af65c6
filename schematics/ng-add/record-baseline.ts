import { EMPTY_BASELINE, printBaseline, withHeader } from '../../src/baseline/baseline-file';
import { entryOf } from '../../src/baseline/entry';
import type { Finding } from '../../src/model/finding';
import { printable } from '../../src/reporters/terminal';
import { UserError } from '../../src/util/user-error';
import type { Build } from '../../src/workspace/program-request';
import type { ProjectFiles } from '../../src/workspace/project-files';
import { runCompiler } from '../shared/run-compiler';

const MAX_CAUSES = 5;

/** Writes a baseline of all that the strict tsconfig finds today, and gives those findings. */
export async function recordBaseline(
  files: ProjectFiles,
  baseline: string,
  tsConfig: string,
  build: Build,
  eol: string,
): Promise<readonly Finding[]> {
  const { findings, incomplete, coverage } = await runCompiler(files, tsConfig, build, {
    kind: 'check',
  });
  if (incomplete.length > 0) {
    const causes = findings
      .filter(
        ({ identity, code, severity }) =>
          severity === 'error' && (!identity || /^NG[1-6]/.test(code)),
      )
      .slice(0, MAX_CAUSES)
      .map(
        ({ file, line, column, code, message }) =>
          `\n  ${file}:${line}:${column} ${code}: ${message.split('\n')[0] ?? ''}`,
      );
    throw new UserError(
      baseline,
      printable(
        `it cannot be recorded, because the check stopped early. ${incomplete.join(' ')}${causes.join('')}`,
      ),
      'Fix that and run `ng add ng-strict` again, or add --skip-baseline. Nothing was changed.',
    );
  }
  const entries = findings.flatMap((finding) => entryOf(finding) ?? []);
  const empty = withHeader(
    { ...EMPTY_BASELINE, eol },
    { enforced: coverage?.strictness.enforced, compilers: coverage?.compilers },
  );
  files.write(baseline, printBaseline(empty, new Set(), entries));
  return findings.filter(({ identity }) => identity);
}
