import * as path from 'node:path';
import { candidatesOf } from '../../src/fixes/options';
import { Originals } from '../../src/fixes/originals';
import type { Compile } from '../../src/fixes/verify/trial';
import { type Fixed, overlayOf, verifiedFixes } from '../../src/fixes/verify/verified-fixes';
import type { Finding } from '../../src/model/finding';
import { findingFilter } from '../../src/model/finding-filter';
import type { Job } from '../../src/model/request';
import { lineEndingOf } from '../../src/util/files/text';
import { type JsonObject, stringAt } from '../../src/util/json/value';
import { UserError } from '../../src/util/user-error';
import type { Program } from '../../src/workspace/programs';
import type { ProjectFiles } from '../../src/workspace/project-files';
import { openCompiler, type OpenCompiler } from '../shared/run-compiler';
import { TYPED_CONTEXT } from './directive';

/** The codes of the findings whose fixes this schematic applies. */
const PROPOSALS = ['ineffectiveTemplateGuard', 'directiveGuards', 'plainTemplates'];

export interface Typed extends Fixed {
  /** The findings whose edits were not applied. */
  readonly skipped: readonly Finding[];
}

/** Adds types to a project's templates. Keeps only the edits that add no error to its build. */
export async function typeProject(
  files: ProjectFiles,
  project: JsonObject,
  { tsConfig, build }: Program,
  gate: Program | undefined,
  globs: readonly string[],
): Promise<Typed> {
  const sourceRoot =
    stringAt(project, 'sourceRoot') ?? path.join(stringAt(project, 'root') ?? '', 'src');
  const directive = files.resolve(
    sourceRoot,
    project['projectType'] === 'library' ? 'lib' : 'app',
    'typed-context.directive.ts',
  );
  const source =
    files.read(directive) ??
    TYPED_CONTEXT.replaceAll('\n', lineEndingOf(files.read(tsConfig) ?? ''));
  if (!source.includes('class TypedContext')) {
    throw new UserError(
      files.nameOf(directive),
      'this file is in the way of the TypedContext directive.',
      'Rename it.',
    );
  }
  // Types are inferred under strict settings, whatever the project's own are.
  const strict = files.resolve(path.dirname(tsConfig), 'tsconfig.typed-templates.json');
  const settings = {
    extends: files.resolve(gate?.tsConfig ?? tsConfig),
    angularCompilerOptions: { strictTemplates: true, fullTemplateTypeCheck: true },
  };
  const opened: OpenCompiler[] = [];
  const compiler = (config: string, job: Job): Compile => {
    const client = openCompiler(files, config, build);
    opened.push(client);
    const added = { [strict]: JSON.stringify(settings), [directive]: source };
    return (texts) => client.run(job, { ...added, ...overlayOf(files.root, texts) });
  };
  const originals = new Originals(files.root);
  const options = { isUnsafe: true, isDryRun: false, codes: PROPOSALS, globs };
  const fixed = await verifiedFixes({
    programs: [
      compiler(strict, { kind: 'type-templates', directiveFile: directive }),
      compiler(tsConfig, { kind: 'compile' }),
    ],
    textOf: (file) => files.read(file) ?? '',
    choose: (findings) =>
      candidatesOf(
        findings.filter((finding) => !isShared(finding, findings)),
        options,
        (file) => originals.isEditable(file),
      ),
    // Any error counts in the ordinary build (program 1). That build may not check the added types,
    // so errors about a name or import that cannot be resolved count in both programs.
    counts: ({ severity, code }, program) =>
      severity === 'error' && (program === 1 || /^TS(2304|2307|2459|2552|2694)$/.test(code)),
  }).finally(() => Promise.all(opened.map((client) => client.close())));
  if (fixed.before.incomplete.length > 0) {
    throw new UserError(
      tsConfig,
      `the compiler stops early. ${fixed.before.incomplete.join(' ')}`,
      'Fix that first. Nothing was changed.',
    );
  }
  fixed.texts.forEach((text, file) => files.write(file, text));
  if (fixed.applied.some(({ code }) => code === 'plainTemplates')) {
    files.write(directive, source);
  }
  const wanted = fixed.before.findings.filter(findingFilter(options.codes, options.globs));
  return { ...fixed, skipped: wanted.filter((finding) => !fixed.applied.includes(finding)) };
}

/**
 * Whether another component shares the finding's template and cannot type it. A shared template is
 * typed only if every component can type it.
 */
function isShared({ code, file, line, column }: Finding, all: readonly Finding[]): boolean {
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
