import type { Rule } from '@angular-devkit/schematics';
import { isCompilerCode } from '../../src/model/code-families';
import type { Finding } from '../../src/model/finding';
import { printable } from '../../src/reporters/terminal';
import { count } from '../../src/util/words';
import { defineRule } from '../../src/workspace/define-rule';
import { chosenProjects, type Program, programsOf } from '../../src/workspace/programs';
import { requireProject, requireWorkspace } from '../../src/workspace/workspace';
import { type Typed, typeProject } from './type-project';

/** See schema.json. */
export interface TypedTemplatesOptions {
  readonly project?: string;
  readonly path?: string;
}

const MAX_ERRORS_SHOWN = 5;

export default function typedTemplates(options: TypedTemplatesOptions): Rule {
  return defineRule(async (files, logger) => {
    const workspace = requireWorkspace(files.root, files.read);
    for (const project of chosenProjects(files, workspace, options.project)) {
      const programs = programsOf(files, workspace, project);
      const gate = programs.find(({ role, build }) => role === 'gate' && build);
      const typed = await typeProject(
        files,
        requireProject(workspace, project),
        programs[0] as Program,
        gate,
        options.path ? [options.path] : [],
      );
      logger.info(printable([`${project}:`, ...describe(typed, gate !== undefined)].join('\n')));
    }
  });
}

function describe({ applied, skipped, withdrawn, origins }: Typed, hasGate: boolean): string[] {
  const lineOf = ({ file, line, message }: Finding): string =>
    `${file}:${line} ${message.split('\n')[0] ?? ''}`;
  const exposed = [...origins].filter(
    ([{ code }, origin]) => !origin && isCompilerCode(code),
  ).length;
  const reasonsFor = (finding: Finding): string[] => {
    const errors = withdrawn.get(finding);
    if (!errors) {
      return finding.fix || finding.message.endsWith('a typed context')
        ? ['      It cannot be edited safely.']
        : [];
    }
    return [
      '      The ordinary build would then fail. Fix these, and run this again:',
      ...errors.slice(0, MAX_ERRORS_SHOWN).map((error) => `        ${lineOf(error)}`),
    ];
  };
  return [
    applied.length > 0 ? '  Added or repaired:' : '  There is nothing to add.',
    ...applied.map((finding) => `    ${lineOf(finding)}`),
    ...(skipped.length > 0 ? ['  Skipped:'] : []),
    ...skipped.flatMap((finding) => [`    ${lineOf(finding)}`, ...reasonsFor(finding)]),
    ...(hasGate && exposed > 0
      ? [
          `  With these types the strict check reports ${count(exposed, 'error')} as the compiler's own. Fix them, or run it with --update-baseline.`,
        ]
      : []),
  ];
}
