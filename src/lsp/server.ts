import {
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  type Connection,
  type Hover,
  type HoverParams,
  type InitializeParams,
  type InitializeResult,
  MarkupKind,
  MessageType,
  ShowMessageNotification,
  TextDocumentSyncKind,
} from 'vscode-languageserver';
import { readNgStrictVersion } from '../config/versions';
import type { JudgedFinding } from '../model/verdict';
import { memoize, uniqueBy } from '../util/collections';
import { resolvePath } from '../util/files/paths';
import { CodeActionFactory, FIX_ALL } from './actions';
import {
  type BaselinedDisplay,
  readCheckDocs,
  type PositionMapperLookup,
  SOURCE,
  toDiagnostic,
} from './diagnostics';
import { OpenDocuments } from './documents';
import type { Project } from './project';
import { Projects } from './projects';
import { uriToSourcePath, doRangesTouch } from './position-mapper';
import { STATUS, getStatus } from './status';

/** The delay before a check: long enough for all messages of a multi-file edit to arrive. */
const DEBOUNCE_MS = 10;

/** The language server, which offers the strict check as diagnostics, hovers and code actions. */
export class Server {
  private readonly documents = new OpenDocuments();
  private readonly projects: Projects;
  private baselined: BaselinedDisplay = 'hint';
  private canAskForSettings = false;
  /** The end of the task queue. The compilers can handle only one request at a time. */
  private queue: Promise<unknown> = Promise.resolve();
  private timer: NodeJS.Timeout | undefined;
  private isCheckQueued = false;
  private shownProblems: readonly string[] = [];
  /** The version and diagnostics that were last sent for each document URI, as JSON. */
  private readonly published = new Map<string, string>();

  constructor(private readonly connection: Connection) {
    const { console } = connection;
    const log = (message: string): void => console.info(message);
    this.projects = new Projects({ info: log, warn: log, error: log }, this.scheduleCheck);
  }

  listen(): void {
    const { connection } = this;
    const { synced } = this.documents;
    connection.onInitialize((params) => this.initialize(params));
    connection.onInitialized(() => void this.configure(undefined));
    connection.onDidChangeConfiguration(
      ({ settings }) => void this.configure((settings as Record<string, unknown> | null)?.[SOURCE]),
    );
    connection.onHover((params) => this.getHover(params));
    connection.onCodeAction((params, token) =>
      this.enqueue(async () => (token.isCancellationRequested ? [] : this.getCodeActions(params))),
    );
    connection.onShutdown(() => this.projects.close());
    synced.onDidChangeContent(this.scheduleCheck);
    synced.onDidSave(this.scheduleCheck);
    synced.onDidClose(({ document: { uri } }) => {
      this.published.delete(uri);
      void connection.sendDiagnostics({ uri, diagnostics: [] });
      this.scheduleCheck();
    });
    synced.listen(connection);
    connection.listen();
  }

  private initialize({ capabilities, initializationOptions }: InitializeParams): InitializeResult {
    this.canAskForSettings = capabilities.workspace?.configuration === true;
    this.applySettings(initializationOptions);
    return {
      serverInfo: { name: SOURCE, version: readNgStrictVersion() },
      capabilities: {
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
        hoverProvider: true,
        codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, FIX_ALL] },
      },
    };
  }

  /** Applies the settings that the editor pushed, or asks the editor for them if it pushed none. */
  private async configure(pushed: unknown): Promise<void> {
    const { workspace } = this.connection;
    this.applySettings(
      pushed ??
        (this.canAskForSettings &&
          (await workspace.getConfiguration(SOURCE).catch(() => undefined))),
    );
    this.scheduleCheck();
  }

  private applySettings(settings: unknown): void {
    const { baselined } = Object(settings) as { baselined?: unknown };
    if (baselined === 'hint' || baselined === 'off' || baselined === 'warning') {
      this.baselined = baselined;
    }
  }

  private enqueue<T>(task: () => Promise<T>): Promise<T> {
    const result = this.queue.then(task);
    this.queue = result.catch((error: unknown) =>
      this.connection.console.error(error instanceof Error ? String(error.stack) : String(error)),
    );
    return result;
  }

  /** Schedules a check. Any number of changes during a running check cause only one more check. */
  private readonly scheduleCheck = (): void => {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      if (!this.isCheckQueued) {
        this.isCheckQueued = true;
        this.enqueue(() => this.check()).catch(() => undefined);
      }
    }, DEBOUNCE_MS);
  };

  private async check(): Promise<void> {
    const { connection, documents, projects } = this;
    this.isCheckQueued = false;
    const open = [...documents.getOpenFiles()].map(([file, { uri, version }]) => ({
      file,
      uri,
      version,
    }));
    await connection.sendNotification(STATUS, { ...getStatus(projects), state: 'checking' });
    await projects.check(
      open.map(({ file }) => file),
      documents.getUnsavedTexts(),
    );

    const problems = projects.listProblems();
    for (const message of problems.filter((item) => !this.shownProblems.includes(item))) {
      await connection.sendNotification(ShowMessageNotification.type, {
        type: MessageType.Error,
        message: `${SOURCE}: ${message}`,
      });
    }
    this.shownProblems = problems;
    for (const { file, uri, version } of open.filter((item) => documents.synced.get(item.uri))) {
      const fileProjects = projects.getProjectsForFile(file);
      // If there is no current result, leave the published diagnostics alone. The editor moves them
      // along with edits to the text, which the server cannot do.
      const keepsOldDiagnostics =
        this.published.has(uri) &&
        (fileProjects.some(({ staleReason }) => staleReason) ||
          (fileProjects.length === 0 && problems.length > 0));
      const allDiagnostics = fileProjects.flatMap((project) => {
        const getMapper = this.createMapperLookup(project);
        return this.filterVisible(project.getFindings(file)).map((finding) =>
          toDiagnostic(finding, getMapper, this.baselined),
        );
      });
      // Several targets can report the same finding. Keep the most severe copy.
      const diagnostics = uniqueBy(
        allDiagnostics.sort((a, b) => (a.severity ?? 0) - (b.severity ?? 0)),
        ({ range, code, message }) => JSON.stringify([range, code, message]),
      ).sort(
        ({ range: { start: a } }, { range: { start: b } }) =>
          a.line - b.line || a.character - b.character,
      );
      const serialized = JSON.stringify([version, diagnostics]);
      if (!keepsOldDiagnostics && this.published.get(uri) !== serialized) {
        this.published.set(uri, serialized);
        await connection.sendDiagnostics({ uri, version, diagnostics });
      }
    }
    await connection.sendNotification(STATUS, getStatus(projects));
  }

  private filterVisible(findings: readonly JudgedFinding[]): JudgedFinding[] {
    return findings.filter(({ baselined }) => !baselined || this.baselined !== 'off');
  }

  private createMapperLookup({ options, lastCheck }: Project): PositionMapperLookup {
    return memoize((file: string) =>
      this.documents.createPositionMapper(
        resolvePath(options.workspaceRoot, file),
        lastCheck?.overlay ?? {},
      ),
    );
  }

  private getHover({ textDocument, position }: HoverParams): Hover | null {
    const file = uriToSourcePath(textDocument.uri) ?? '';
    const codes = this.projects.getProjectsForFile(file).flatMap((project) => {
      const getMapper = this.createMapperLookup(project);
      return this.filterVisible(project.getFindings(file))
        .filter((finding) =>
          doRangesTouch(getMapper(finding.file).getRange(finding), {
            start: position,
            end: position,
          }),
        )
        .map(({ code }) => code);
    });
    const pages = [...new Set(codes)].flatMap((code) => readCheckDocs(code) ?? []);
    return pages.length > 0
      ? { contents: { kind: MarkupKind.Markdown, value: pages.join('\n---\n\n') } }
      : null;
  }

  private async getCodeActions({
    textDocument,
    range,
    context,
  }: CodeActionParams): Promise<CodeAction[]> {
    const file = uriToSourcePath(textDocument.uri) ?? '';
    const project = this.projects
      .getProjectsForFile(file)
      .find((item) => !item.staleReason && item.getFindings(file).length > 0);
    const isCurrent = (name: string): boolean =>
      project?.lastCheck !== undefined &&
      this.documents.isUnchangedSinceCheck(
        resolvePath(project.options.workspaceRoot, name),
        project.lastCheck.overlay,
      );
    if (!project || !isCurrent(file)) {
      return [];
    }
    const getMapper = this.createMapperLookup(project);
    const isInRange = (finding: JudgedFinding): boolean =>
      doRangesTouch(getMapper(finding.file).getRange(finding), range);
    // Action kinds are hierarchical: asking for `source` includes `source.fixAll.ng-strict`.
    const isKindRequested = (kind: string): boolean =>
      context.only?.some((item) => `${kind}.`.startsWith(`${item}.`)) === true;
    const wantsQuickFix =
      (!context.only || isKindRequested(CodeActionKind.QuickFix)) &&
      this.filterVisible(project.getFindings(file)).some(isInRange);
    if (!wantsQuickFix && !isKindRequested(FIX_ALL)) {
      return [];
    }
    const findings = this.filterVisible(await project.getFindingsWithFixes(file));
    const isGenerated = project.createGeneratedFileTest();
    const mayEdit = (name: string): boolean =>
      isCurrent(name) && !isGenerated(name, getMapper(name).text);
    const actions = new CodeActionFactory(getMapper, mayEdit, this.baselined);
    const sourceActions = isKindRequested(FIX_ALL)
      ? actions.createFixAllActions(findings, FIX_ALL)
      : [];
    if (!wantsQuickFix) {
      return sourceActions;
    }
    const findingsInRange = findings.filter(isInRange);
    const ignoreActions = await Promise.all(
      findingsInRange.map((finding) =>
        actions.createIgnoreActions(finding, project.options.request.tsConfig),
      ),
    );
    return [
      ...findingsInRange.flatMap((finding) => actions.createFixActions(finding)),
      ...actions.createFixAllActions(findings, CodeActionKind.QuickFix),
      ...ignoreActions.flat(),
      ...sourceActions,
    ];
  }
}
