import type * as ts from 'typescript';
import { isOnPushStrategy } from '../../src/analysis/injectors/change-detection';
import { loadOwnSourceFiles } from '../../src/engine/open-program';
import type { Finding } from '../../src/model/finding';
import {
  findAngularDecorator,
  getDeclarationName,
  getMetadataProperty,
  listDecoratedClasses,
} from '../../src/ngtsc/syntax';
import { loadToolchain, preloadAngular, type Toolchain } from '../../src/ngtsc/toolchain';
import { type Logger, toPrintable } from '../../src/reporters/terminal';
import { readCheckSettings } from '../../src/config/check-settings';
import { readTsConfigChain } from '../../src/config/tsconfig-chain';
import { UserError } from '../../src/util/user-error';
import { compareText, formatCount, formatTable } from '../../src/util/words';
import type { ProjectFiles } from '../../src/workspace/project-files';
import type { Workspace } from '../../src/workspace/workspace';
import { listGates } from './gates';

const MOVES = {
  zoneless: { check: 'needsZone', goal: 'an app without a zone' },
  onpush: { check: 'needsEagerCheck', goal: 'OnPush' },
};

/** Runs `--ready-for`: turns the move's check on, records its findings, and lists what has none. */
export async function listReadyComponents(
  files: ProjectFiles,
  workspace: Workspace,
  projects: readonly string[],
  move: keyof typeof MOVES,
  logger: Logger,
): Promise<void> {
  const { check, goal } = MOVES[move];
  const gates = listGates(files, workspace, projects).filter(({ project }) =>
    projects.includes(project),
  );
  await preloadAngular(files.root);
  const toolchain = loadToolchain(files.root);
  for (const gate of gates) {
    const { request, checkCommand } = gate.options;
    if (
      readCheckSettings(readTsConfigChain(files.root, request.tsConfig)).categories.get(check) ===
      'suppress'
    ) {
      throw new UserError(
        files.getRelativePath(request.tsConfig),
        `it suppresses ${check}.`,
        'Remove that setting first.',
      );
    }
    await gate.requireGreen(logger);
    const findings = (await gate.recordFindings(files, [check])).filter(
      ({ code }) => code === check || code === 'staleView',
    );
    const components = loadOwnSourceFiles(toolchain, [request])
      .flatMap((file) => listCandidates(toolchain, file, move))
      .map((component) => ({
        component,
        file: files.getRelativePath(component.getSourceFile().fileName),
      }))
      .sort((a, b) => compareText(a.file, b.file));
    const ready = components.filter(
      ({ component, file }) =>
        !findings.some((finding) => finding.file === file && isInside(finding, component)),
    );
    const lines = [
      `${gate.project}: ${ready.length} of ${formatCount(components.length, 'component')} ${ready.length === 1 ? 'is' : 'are'} ready for ${goal}.`,
      ...formatTable(
        ready.map(({ component, file }) => [getDeclarationName(component), file]),
        '  ',
      ),
      `${check} is now an error. The baseline accepts today's ${formatCount(findings.length, 'finding')}, and CI fails on the next one.`,
      ...(findings.length > 0
        ? [`To read them: ${checkCommand} --format html --output-file findings.html`]
        : []),
    ];
    logger.info(toPrintable(lines.join('\n')));
  }
}

/** Lists the components of a file that have not made the move yet. */
function listCandidates(
  { ts, versions }: Toolchain,
  file: ts.SourceFile,
  move: keyof typeof MOVES,
): ts.ClassDeclaration[] {
  return listDecoratedClasses(ts, file).filter(
    (node) =>
      findAngularDecorator(ts, node)?.name === 'Component' &&
      (move === 'zoneless' ||
        !isOnPushStrategy(
          getMetadataProperty(ts, node, 'changeDetection')?.getText(),
          parseInt(versions.angular),
        )),
  );
}

function isInside({ line, column }: Finding, component: ts.ClassDeclaration): boolean {
  const position = component.getSourceFile().getPositionOfLineAndCharacter(line - 1, column - 1);
  return component.pos <= position && position < component.end;
}
