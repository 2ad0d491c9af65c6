import '../../src/util/node-version';
import type { Rule } from '@angular-devkit/schematics';
import { isCompilerCode } from '../../src/model/code-families';
import type { Finding } from '../../src/model/finding';
import { toPrintable } from '../../src/reporters/terminal';
import { formatCount } from '../../src/util/words';
import { defineRule } from '../../src/workspace/define-rule';
import {
  selectProjects,
  type ProjectProgram,
  listProjectPrograms,
} from '../../src/workspace/programs';
import { requireProject, requireWorkspace } from '../../src/workspace/workspace';
import { type TypedTemplatesResult, typeProjectTemplates } from './type-project';

/** See schema.json. */
export interface TypedTemplatesOptions {
  readonly project?: string;
  readonly path?: string;
}

const MAX_ERRORS_SHOWN = 5;

export default function typedTemplates(options: TypedTemplatesOptions): Rule {
  return defineRule(async (files, logger) => {
    const workspace = requireWorkspace(files.root, files.read);
    for (const project of selectProjects(files, workspace, options.project)) {
      const programs = listProjectPrograms(files, workspace, project);
      const gate = programs.find(({ role, build }) => role === 'gate' && build);
      const typed = await typeProjectTemplates(
        files,
        requireProject(workspace, project),
        programs[0] as ProjectProgram,
        gate,
        options.path ? [options.path] : [],
      );
      logger.info(
        toPrintable([`${project}:`, ...formatResult(typed, gate !== undefined)].join('\n')),
      );
    }
  });
}

function formatResult(
  { applied, skipped, rejections, after }: TypedTemplatesResult,
  hasGate: boolean,
): string[] {
  const formatFindingLine = ({ file, line, message }: Finding): string =>
    `${file}:${line} ${message.split('\n')[0] ?? ''}`;
  const exposedErrorCount = [...after.originalFindings].filter(
    ([{ code }, origin]) => !origin && isCompilerCode(code),
  ).length;
  const formatSkipReasons = (finding: Finding): string[] => {
    const rejection = rejections.get(finding);
    const errors = rejection?.kind === 'new-findings' && rejection.findings;
    if (!errors) {
      return finding.fix || finding.message.endsWith('a typed context')
        ? ['      It cannot be edited safely.']
        : [];
    }
    return [
      '      The ordinary build would then fail. Fix these, and run this again:',
      ...errors.slice(0, MAX_ERRORS_SHOWN).map((error) => `        ${formatFindingLine(error)}`),
    ];
  };
  return [
    applied.length > 0 ? '  Added or repaired:' : '  There is nothing to add.',
    ...applied.map((finding) => `    ${formatFindingLine(finding)}`),
    ...(skipped.length > 0 ? ['  Skipped:'] : []),
    ...skipped.flatMap((finding) => [
      `    ${formatFindingLine(finding)}`,
      ...formatSkipReasons(finding),
    ]),
    ...(hasGate && exposedErrorCount > 0
      ? [
          `  With these types the strict check reports ${formatCount(exposedErrorCount, 'error')} as the compiler's own. Fix them, or run it with --update-baseline.`,
        ]
      : []),
  ];
}
