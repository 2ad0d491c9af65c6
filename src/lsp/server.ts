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
import { ownVersion } from '../config/versions';
import type { JudgedFinding } from '../model/verdict';
import { memoized, uniqueBy } from '../util/collections';
import { resolvePath } from '../util/files/paths';
import { Actions, FIX_ALL } from './actions';
import { type Baselined, explanationOf, type SheetOf, SOURCE, toDiagnostic } from './diagnostics';
import { Documents } from './documents';
import type { Project } from './project';
import { Projects } from './projects';
import { fileOf, touches } from './sheet';
import { STATUS, statusOf } from './status';

/** The delay before a check: long enough for all messages of a multi-file edit to arrive. */
const QUIET_MS = 10;

/** The language server, which offers the strict check as diagnostics, hovers and code actions. */
export class Server {
  private readonly documents = new Documents();
  private readonly projects: Projects;
  private baselined: Baselined = 'hint';
  private canAskForSettings = false;
  /** The end of the task queue. The compilers can handle only one request at a time. */
  private queue: Promise<unknown> = Promise.resolve();
  private timer: NodeJS.Timeout | undefined;
  private isWaiting = false;
  private shown: readonly string[] = [];
  /** The version and diagnostics that were last sent for each document URI, as JSON. */
  private readonly published = new Map<string, string>();

  constructor(private readonly connection: Connection) {
    const { console } = connection;
    const log = (message: string): void => console.info(message);
    this.projects = new Projects({ info: log, warn: log, error: log }, this.schedule);
  }

  listen(): void {
    const { connection } = this;
    const { synced } = this.documents;
    connection.onInitialize((params) => this.initialize(params));
    connection.onInitialized(() => void this.configure(undefined));
    connection.onDidChangeConfiguration(
      ({ settings }) => void this.configure((settings as Record<string, unknown> | null)?.[SOURCE]),
    );
    connection.onHover((params) => this.hover(params));
    connection.onCodeAction((params, token) =>
      this.inTurn(async () => (token.isCancellationRequested ? [] : this.actionsAt(params))),
    );
    connection.onShutdown(() => this.projects.close());
    synced.onDidChangeContent(this.schedule);
    synced.onDidSave(this.schedule);
    synced.onDidClose(({ document: { uri } }) => {
      this.published.delete(uri);
      void connection.sendDiagnostics({ uri, diagnostics: [] });
      this.schedule();
    });
    synced.listen(connection);
    connection.listen();
  }

  private initialize({ capabilities, initializationOptions }: InitializeParams): InitializeResult {
    this.canAskForSettings = capabilities.workspace?.configuration === true;
    this.take(initializationOptions);
    return {
      serverInfo: { name: SOURCE, version: ownVersion() },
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
    this.take(
      pushed ??
        (this.canAskForSettings &&
          (await workspace.getConfiguration(SOURCE).catch(() => undefined))),
    );
    this.schedule();
  }

  private take(settings: unknown): void {
    const { baselined } = Object(settings) as { baselined?: unknown };
    if (baselined === 'hint' || baselined === 'off' || baselined === 'warning') {
      this.baselined = baselined;
    }
  }

  private inTurn<T>(task: () => Promise<T>): Promise<T> {
    const result = this.queue.then(task);
    this.queue = result.catch((error: unknown) =>
      this.connection.console.error(error instanceof Error ? String(error.stack) : String(error)),
    );
    return result;
  }

  /** Schedules a check. Any number of changes during a running check cause only one more check. */
  private readonly schedule = (): void => {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      if (!this.isWaiting) {
        this.isWaiting = true;
        this.inTurn(() => this.check()).catch(() => undefined);
      }
    }, QUIET_MS);
  };

  private async check(): Promise<void> {
    const { connection, documents, projects } = this;
    this.isWaiting = false;
    const open = [...documents.open()].map(([file, { uri, version }]) => ({ file, uri, version }));
    await connection.sendNotification(STATUS, { ...statusOf(projects), state: 'checking' });
    await projects.check(
      open.map(({ file }) => file),
      documents.unsaved(),
    );

    const problems = projects.problems();
    for (const message of problems.filter((item) => !this.shown.includes(item))) {
      await connection.sendNotification(ShowMessageNotification.type, {
        type: MessageType.Error,
        message: `${SOURCE}: ${message}`,
      });
    }
    this.shown = problems;
    for (const { file, uri, version } of open.filter((item) => documents.synced.get(item.uri))) {
      const own = projects.of(file);
      // If there is no current result, leave the published diagnostics alone. The editor moves them
      // along with edits to the text, which the server cannot do.
      const isKept =
        this.published.has(uri) &&
        (own.some(({ obstacle }) => obstacle) || (own.length === 0 && problems.length > 0));
      const all = own.flatMap((project) => {
        const sheetOf = this.sheetsOf(project);
        return this.visible(project.findingsIn(file)).map((finding) =>
          toDiagnostic(finding, sheetOf, this.baselined),
        );
      });
      // Several targets can report the same finding. Keep the most severe copy.
      const diagnostics = uniqueBy(
        all.sort((a, b) => (a.severity ?? 0) - (b.severity ?? 0)),
        ({ range, code, message }) => JSON.stringify([range, code, message]),
      ).sort(
        ({ range: { start: a } }, { range: { start: b } }) =>
          a.line - b.line || a.character - b.character,
      );
      const sent = JSON.stringify([version, diagnostics]);
      if (!isKept && this.published.get(uri) !== sent) {
        this.published.set(uri, sent);
        await connection.sendDiagnostics({ uri, version, diagnostics });
      }
    }
    await connection.sendNotification(STATUS, statusOf(projects));
  }

  private visible(findings: readonly JudgedFinding[]): JudgedFinding[] {
    return findings.filter(({ baselined }) => !baselined || this.baselined !== 'off');
  }

  private sheetsOf({ options, checked }: Project): SheetOf {
    return memoized((file: string) =>
      this.documents.sheetOf(resolvePath(options.workspaceRoot, file), checked?.overlay ?? {}),
    );
  }

  private hover({ textDocument, position }: HoverParams): Hover | null {
    const file = fileOf(textDocument.uri) ?? '';
    const codes = this.projects.of(file).flatMap((project) => {
      const sheetOf = this.sheetsOf(project);
      return this.visible(project.findingsIn(file))
        .filter((finding) =>
          touches(sheetOf(finding.file).rangeOf(finding), { start: position, end: position }),
        )
        .map(({ code }) => code);
    });
    const pages = [...new Set(codes)].flatMap((code) => explanationOf(code) ?? []);
    return pages.length > 0
      ? { contents: { kind: MarkupKind.Markdown, value: pages.join('\n---\n\n') } }
      : null;
  }

  private async actionsAt({
    textDocument,
    range,
    context,
  }: CodeActionParams): Promise<CodeAction[]> {
    const file = fileOf(textDocument.uri) ?? '';
    const project = this.projects
      .of(file)
      .find((item) => !item.obstacle && item.findingsIn(file).length > 0);
    const isCurrent = (name: string): boolean =>
      project?.checked !== undefined &&
      this.documents.isAsChecked(
        resolvePath(project.options.workspaceRoot, name),
        project.checked.overlay,
      );
    if (!project || !isCurrent(file)) {
      return [];
    }
    const sheetOf = this.sheetsOf(project);
    const isHere = (finding: JudgedFinding): boolean =>
      touches(sheetOf(finding.file).rangeOf(finding), range);
    // Action kinds are hierarchical: asking for `source` includes `source.fixAll.ng-strict`.
    const isAsked = (kind: string): boolean =>
      context.only?.some((item) => `${kind}.`.startsWith(`${item}.`)) === true;
    const wantsQuickFix =
      (!context.only || isAsked(CodeActionKind.QuickFix)) &&
      this.visible(project.findingsIn(file)).some(isHere);
    if (!wantsQuickFix && !isAsked(FIX_ALL)) {
      return [];
    }
    const findings = this.visible(await project.withFixes(file));
    const actions = new Actions(sheetOf, isCurrent, this.baselined);
    if (!wantsQuickFix) {
      return actions.fixAll(findings, FIX_ALL);
    }
    const here = findings.filter(isHere);
    const ignores = await Promise.all(
      here.map((finding) => actions.ignoreOf(finding, project.options.request.tsConfig)),
    );
    return [
      ...here.flatMap((finding) => actions.fixesOf(finding)),
      ...actions.fixAll(findings, CodeActionKind.QuickFix),
      ...ignores.flat(),
    ];
  }
}
