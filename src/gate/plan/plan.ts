import { dirname } from 'node:path';
import { isFlagOn } from '../../config/presets';
import { GeneratedFiles } from '../../config/generated-files';
import { readTsConfigChain } from '../../config/tsconfig-chain';
import { readInstalledVersions } from '../../config/versions';
import { OriginalFiles } from '../../fixes/original-files';
import { selectCandidateFixes } from '../../fixes/options';
import { isCompilerCode } from '../../model/code-families';
import type { Finding } from '../../model/finding';
import type { Plan } from '../../model/plan';
import { describeRepeatedValue, findIdiom, type Idiom } from '../../reporters/idioms';
import { groupBy } from '../../util/collections';
import { isInside, resolvePath } from '../../util/files/paths';
import { listAllPrograms, type ProjectProgram } from '../../workspace/programs';
import { ProjectFiles } from '../../workspace/project-files';
import { readWorkspace } from '../../workspace/workspace';
import type { FixHost } from '../fix/fix-program';
import { FlagPromotion } from '../flags/promotion';
import type { GateOptions } from '../options';
import { findOrdinaryTsConfig } from '../ordinary-build';
import { listProgramsBesideGate } from '../other-programs';
import { createFirstSteps, formatStrictConfigCommand } from './first-steps';
import { measureFlagCosts } from './flag-costs';

const MAX_IDIOMS = 4;

/** Works out what to do next, from findings that have their fixes, causes and assertions. */
export async function createPlan(
  findings: readonly Finding[],
  options: GateOptions,
  host: Pick<FixHost, 'compilers' | 'onStep'>,
): Promise<Plan> {
  const { workspaceRoot, request, checkCommand: check } = options;
  const files = ProjectFiles.readOnly(workspaceRoot);
  const { programs, project, strictConfig } = findPrograms(files, options);
  const chain = readTsConfigChain(workspaceRoot, request.tsConfig);
  const versions = readInstalledVersions(workspaceRoot);
  const promotion = new FlagPromotion(files, programs, [project], 'strictest');
  const flags = promotion.candidateFlags.filter((flag) => isFlagOn(flag, chain, versions));
  const costs = await measureFlagCosts(promotion, flags, { workspaceRoot, programs }, host);

  const originals = new OriginalFiles(workspaceRoot, new GeneratedFiles(workspaceRoot, chain));
  const isEditable = (file: string): boolean => originals.isEditable(file);
  const fixable = new Set(
    selectCandidateFixes(findings, { isUnsafe: false, codes: [], globs: [] }, isEditable).map(
      ({ finding }) => finding,
    ),
  );
  const unfixed = findings.filter((finding) => !fixable.has(finding));
  // Extended diagnostics stay in the baseline, and hold no flag back.
  const errors = unfixed.filter(
    ({ code }) => isCompilerCode(code) && !/^NG8(1\d\d|011|021)$/.test(code),
  );
  const asserted = errors.filter(
    ({ bug, assertions = [] }) =>
      !bug && assertions.some(({ edits }) => edits.every(({ file }) => isEditable(file))),
  ).length;
  return {
    ...createFirstSteps(findings, flags, costs, { check, strictConfig }),
    fix: {
      count: fixable.size,
      inLibraries: countInLibraries([...fixable], options),
      total: findings.length,
      command: `${check} --fix`,
    },
    idioms: listIdioms(unfixed),
    ...(strictConfig &&
      flags.some(({ section }) => section !== 'extendedDiagnostics') && {
        assert: { asserted, left: errors.length - asserted, command: `${strictConfig} --assert` },
      }),
    causesCommand: `${check} --causes`,
  };
}

/** Finds the programs that would inherit a flag. Without angular.json, that is the ordinary build. */
function findPrograms(
  files: ProjectFiles,
  { request, ordinaryTsConfig }: GateOptions,
): { programs: ProjectProgram[]; project: string; strictConfig?: string } {
  const workspace = readWorkspace(files.root);
  const programs = workspace ? listAllPrograms(files, workspace) : [];
  const strictTsConfig = files.getRelativePath(request.tsConfig);
  const project = programs.find(({ tsConfig }) => tsConfig === strictTsConfig)?.project;
  if (workspace && project !== undefined) {
    return { programs, project, strictConfig: formatStrictConfigCommand(project, workspace) };
  }
  const tsConfig = files.getRelativePath(ordinaryTsConfig ?? findOrdinaryTsConfig(request));
  return { programs: [{ tsConfig, project: '', role: 'build' }], project: '' };
}

/** Counts the findings in the folders of the libraries' entry points. */
function countInLibraries(findings: readonly Finding[], options: GateOptions): number {
  const folders = [options, ...listProgramsBesideGate(options).others]
    .flatMap(({ request }) => Object.values(request.bundler?.libraryEntries ?? {}))
    .map((entry) => dirname(entry));
  return findings.filter(({ file }) =>
    folders.some((folder) => isInside(folder, resolvePath(options.workspaceRoot, file))),
  ).length;
}

function listIdioms(findings: readonly Finding[]): Plan['idioms'] {
  // A value that no known idiom covers is a pattern of its own, if it is read in many places.
  const getIdiom = (finding: Finding): Pick<Idiom, 'name' | 'remedy'> | undefined =>
    findIdiom(finding) ??
    (finding.expression ? describeRepeatedValue(finding.expression) : undefined);
  return [...groupBy(findings, getIdiom)]
    .flatMap(([idiom, group]) => {
      const [{ file, line }] = group as [Finding];
      return idiom && (group.length > 1 || 'matches' in idiom)
        ? {
            name: idiom.name,
            count: group.length,
            remedy: idiom.remedy,
            example: `${file}:${line}`,
          }
        : [];
    })
    .sort((a, b) => b.count - a.count)
    .slice(0, MAX_IDIOMS);
}
