import type * as ts from 'typescript';
import type { Report } from '../model/check';
import type { Content } from '../model/template-nodes';
import type { ActiveCheck } from './plugins';
import { CheckRunner } from './dispatcher';
import type { Suppression } from './suppressions';
import { isAtLeast } from '../config/versions';
import { relativePath } from '../util/files/paths';
import type { Finding } from '../model/finding';
import { programFor } from '../ngtsc/diagnose';
import type { Identifier } from '../ngtsc/identity/identifier';
import { decoratedClasses } from '../ngtsc/syntax';
import type { NgtscProgram, Toolchain } from '../ngtsc/toolchain';
import { toDirective } from '../ngtsc/template/directives';
import type { FileFacts } from '../ngtsc/template/facts';
import { KnownDirectives } from '../ngtsc/template/known-directives';
import { MarkupConverter } from '../ngtsc/template/markup';
import { type Place, Reports } from '../ngtsc/reports';
import { Retyper } from '../ngtsc/template/retype';
import { sourceSuppressions } from './source-comments';
import { strippedFrom } from './comments-and-styles';
import { type ProgramView, templateContext } from '../ngtsc/template/template-context';
import { templateTextOf } from '../ngtsc/template/template-text';

/** What was found in a source file and in its components' templates. */
export interface FileResult {
  readonly findings: Finding[];
  readonly suppressions: Suppression[];
}

export interface CheckRun {
  readonly checks: readonly ActiveCheck[];
  readonly facts: readonly FileFacts[];
  readonly workspaceRoot: string;
  readonly identify: Identifier;
  readonly createHost: () => ts.CompilerHost;
}

/** Runs checks over source files, and adds to the result of each. */
export function runChecks(
  toolchain: Toolchain,
  program: NgtscProgram,
  results: ReadonlyMap<ts.SourceFile, FileResult>,
  run: CheckRun,
): void {
  const { ts, ng } = toolchain;
  const { workspaceRoot, facts } = run;
  const templates = program.compiler.getTemplateTypeChecker();
  const current = program.compiler.getCurrentProgram();
  const options = current.getCompilerOptions();
  const hasNullChecks = options.strictNullChecks ?? options.strict ?? isAtLeast(ts.version, '6');
  const view: ProgramView = {
    tools: { ts, checker: current.getTypeChecker(), hasNullChecks },
    templates,
    known: new KnownDirectives(
      ng,
      facts.flatMap(({ directives }) => directives),
      workspaceRoot,
    ),
    retyper: new Retyper(ts, current, run.createHost),
    hasRouter: facts.some(({ importsRouter }) => importsRouter),
  };
  const runner = new CheckRunner(run.checks);
  const reports = new Reports(toolchain, templates, run.identify, workspaceRoot);

  for (const [file, { findings, suppressions }] of results) {
    const name = relativePath(workspaceRoot, file.fileName);
    const acceptor =
      (place: Place) =>
      (check: ActiveCheck, report: Report): void =>
        void findings.push(reports.toFinding(place, check, report));
    const inSource: Place = { file, literal: undefined, computedBy: undefined, owner: undefined };
    const directives = decoratedClasses(ts, file)
      .flatMap((declaration) => templates.getDirectiveMetadata(declaration) ?? [])
      .map(toDirective);
    const checker = programFor(program, file).getTypeChecker();
    const context = {
      ...view.tools,
      checker,
      textOf: ({ start, end }: { start: number; end: number }) => file.text.slice(start, end),
    };
    runner.runSource({ file: name, context, accept: acceptor(inSource) }, file, directives);
    suppressions.push(...sourceSuppressions(ts, file, workspaceRoot));

    for (const { declaration: component, isComponent } of directives) {
      const walk = (
        place: Place,
        { origins }: MarkupConverter,
        roots: Content[],
        isHost: boolean,
      ): void =>
        runner.runTemplate({
          file: name,
          context: templateContext(view, {
            component,
            text: reports.textOf(place),
            roots,
            origins,
            isHost,
          }),
          accept: acceptor(place),
        });
      const nodes = isComponent ? templates.getTemplate(component) : null;
      if (nodes) {
        const place = {
          ...templateTextOf(toolchain, templates, component, nodes),
          owner: component,
        };
        const converter = new MarkupConverter(ng, place.file.text);
        const roots = converter.content(nodes, undefined);
        const { styles, comments } = strippedFrom(place.file.text, place.range, roots);
        suppressions.push(
          ...comments.map((comment) => ({
            ...reports.locate(place, comment),
            codes: comment.codes,
            covers: comment.covers.map((span) => reports.locate(place, span)),
          })),
        );
        walk(place, converter, [...roots, ...styles], false);
      }
      const host = /\bhost\b|@Host/.test(file.text) ? templates.getHostElement(component) : null;
      if (host) {
        const converter = new MarkupConverter(ng, file.text);
        walk({ ...inSource, owner: component }, converter, [converter.host(host)], true);
      }
    }
  }
  view.retyper.run();
}
