import * as path from 'node:path';
import { GeneratedFiles } from '../../src/config/generated-files';
import { readTsConfigChain } from '../../src/config/tsconfig-chain';
import { selectCandidateFixes } from '../../src/fixes/options';
import { OriginalFiles } from '../../src/fixes/original-files';
import type { VerifiedProgram } from '../../src/fixes/verify/program-verifier';
import {
  type FixResult,
  createOverlay,
  findVerifiedFixes,
} from '../../src/fixes/verify/verified-fixes';
import type { Finding } from '../../src/model/finding';
import { createFindingFilter } from '../../src/model/finding-filter';
import type { Job } from '../../src/model/request';
import { detectLineEnding } from '../../src/util/files/text';
import { type JsonObject, getStringAt } from '../../src/util/json/value';
import { UserError } from '../../src/util/user-error';
import type { ProjectProgram } from '../../src/workspace/programs';
import type { ProjectFiles } from '../../src/workspace/project-files';
import { openCompiler, type CompilerHandle } from '../shared/run-compiler';
import { TYPED_CONTEXT_SOURCE } from './directive';

/** The codes of the findings whose fixes this schematic applies. */
const TYPING_CODES = ['ineffectiveTemplateGuard', 'directiveGuards', 'plainTemplates'];

export interface TypedTemplatesResult extends FixResult {
  readonly applied: readonly Finding[];
  /** The findings whose edits were not applied. */
  readonly skipped: readonly Finding[];
}

/** Adds types to a project's templates. Keeps only the edits that add no error to its build. */
export async function typeProjectTemplates(
  files: ProjectFiles,
  project: JsonObject,
  { tsConfig, build }: ProjectProgram,
  gate: ProjectProgram | undefined,
  globs: readonly string[],
): Promise<TypedTemplatesResult> {
  const sourceRoot =
    getStringAt(project, 'sourceRoot') ?? path.join(getStringAt(project, 'root') ?? '', 'src');
  const directive = files.resolve(
    sourceRoot,
    project['projectType'] === 'library' ? 'lib' : 'app',
    'typed-context.directive.ts',
  );
  const source =
    files.read(directive) ??
    TYPED_CONTEXT_SOURCE.replaceAll('\n', detectLineEnding(files.read(tsConfig) ?? ''));
  if (!source.includes('class TypedContext')) {
    throw new UserError(
      files.getRelativePath(directive),
      'this file is in the way of the TypedContext directive.',
      'Rename it.',
    );
  }
  // Types are inferred under strict settings, whatever the project's own are.
  const strictTsConfig = files.resolve(path.dirname(tsConfig), 'tsconfig.typed-templates.json');
  const settings = {
    extends: files.resolve(gate?.tsConfig ?? tsConfig),
    angularCompilerOptions: { strictTemplates: true, fullTemplateTypeCheck: true },
  };
  const opened: CompilerHandle[] = [];
  const createProgram = (config: string, job: Job, codes: RegExp): VerifiedProgram => {
    const client = openCompiler(files, { tsConfig: config, build });
    opened.push(client);
    const added = { [strictTsConfig]: JSON.stringify(settings), [directive]: source };
    return {
      name: config,
      compile: (texts) => client.run(job, { ...added, ...createOverlay(files.root, texts) }),
      countsAgainstFix: ({ severity, code }) => severity === 'error' && codes.test(code),
    };
  };
  const chain = readTsConfigChain(
    files.root,
    files.resolve(gate?.tsConfig ?? tsConfig),
    files.read,
  );
  const originals = new OriginalFiles(files.root, new GeneratedFiles(files.root, chain));
  const options = { isUnsafe: true, codes: TYPING_CODES, globs };
  const fixed = await findVerifiedFixes({
    // Any error counts in the ordinary build. That build may not check the added types, so errors
    // about a name or import that cannot be resolved count under the strict settings too.
    program: createProgram(
      strictTsConfig,
      { kind: 'type-templates', directiveFile: directive },
      /^TS(2304|2307|2459|2552|2694)$/,
    ),
    otherPrograms: [createProgram(tsConfig, { kind: 'compile' }, /./)],
    getText: (file) => files.read(file) ?? '',
    selectCandidates: (findings) =>
      selectCandidateFixes(
        findings.filter((finding) => !isBlockedByOtherComponent(finding, findings)),
        options,
        (file) => originals.isEditable(file),
      ),
  }).finally(() => Promise.all(opened.map((client) => client.close())));
  if (fixed.before.incomplete.length > 0) {
    throw new UserError(
      tsConfig,
      `the compiler stops early. ${fixed.before.incomplete.join(' ')}`,
      'Fix that first. Nothing was changed.',
    );
  }
  const { texts, candidates } = fixed.after.trial;
  const applied = [...new Set(candidates.map(({ finding }) => finding))];
  texts.forEach((text, file) => files.write(file, text));
  if (applied.some(({ code }) => code === 'plainTemplates')) {
    files.write(directive, source);
  }
  const wanted = fixed.before.findings.filter(createFindingFilter(options.codes, options.globs));
  return { ...fixed, applied, skipped: wanted.filter((finding) => !applied.includes(finding)) };
}

/**
 * Whether another component shares the finding's template and cannot type it. A shared template is
 * typed only if every component can type it.
 */
function isBlockedByOtherComponent(
  { code, file, line, column }: Finding,
  all: readonly Finding[],
): boolean {
  return (
    code === 'plainTemplates' &&
    all.some(
      (other) =>
        other.code === code &&
        !other.fix &&
        other.file === file &&
        other.line === line &&
        other.column === column,
    )
  );
}
