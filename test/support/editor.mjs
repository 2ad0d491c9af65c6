import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import * as path from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  createProtocolConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from 'vscode-languageserver-protocol/node';
import { TextDocument } from 'vscode-languageserver-textdocument';

/** An editor as the language server sees one. Files go by their paths in the workspace. */
export class Editor {
  messages = [];
  status;
  #documents = new Map();
  #diagnostics = new Map();
  #listeners = new Set();

  static async start(
    root,
    { node = process.execPath, server, args, drive, processId = process.pid, settings } = {},
  ) {
    const editor = new Editor();
    const script = server ?? path.join(root, 'node_modules/ng-strict/dist/src/cli/main.js');
    const child = spawn(node, args ?? [script, 'lsp', '--stdio'], {
      cwd: root,
      stdio: ['pipe', 'pipe', 'ignore'],
    });
    const connection = createProtocolConnection(
      new StreamMessageReader(child.stdout),
      new StreamMessageWriter(child.stdin),
    );
    const on = (method, take) =>
      connection.onNotification(method, (params) => {
        take(params);
        editor.#listeners.forEach((listener) => listener());
      });
    on('textDocument/publishDiagnostics', (params) => editor.#diagnostics.set(params.uri, params));
    on('window/showMessage', ({ message }) => editor.messages.push(message));
    on('ng-strict/status', (status) => (editor.status = status));
    connection.listen();
    Object.assign(editor, {
      root,
      drive,
      child,
      connection,
      exited: new Promise((resolve) => child.on('exit', resolve)),
    });
    await connection.sendRequest('initialize', {
      processId,
      rootUri: null,
      capabilities: {},
      initializationOptions: settings,
    });
    await connection.sendNotification('initialized', {});
    return editor;
  }

  uriOf(file) {
    const uri = pathToFileURL(path.join(this.root, file)).href;
    return this.drive ? uri.replace('file://', `file:///${this.drive}`) : uri;
  }

  textOf(file) {
    return this.#documents.get(file).getText();
  }

  open(file, text = readFileSync(path.join(this.root, file), 'utf8')) {
    const [uri, languageId] = [this.uriOf(file), file.endsWith('.ts') ? 'typescript' : 'html'];
    this.#documents.set(file, TextDocument.create(uri, languageId, 1, text));
    this.connection.sendNotification('textDocument/didOpen', {
      textDocument: { uri, languageId, version: 1, text },
    });
    return this;
  }

  type(file, text) {
    const { uri, version } = TextDocument.update(
      this.#documents.get(file),
      [{ text }],
      this.#documents.get(file).version + 1,
    );
    this.connection.sendNotification('textDocument/didChange', {
      textDocument: { uri, version },
      contentChanges: [{ text }],
    });
    return this;
  }

  replace(file, from, to) {
    if (!this.textOf(file).includes(from)) {
      throw new Error(`${file} has no ${from}`);
    }
    return this.type(
      file,
      this.textOf(file).replace(from, () => to),
    );
  }

  /** Waits until something holds, and gives it. */
  until(test, limit = 180_000) {
    return new Promise((resolve, reject) => {
      const state = () =>
        JSON.stringify([this.status, this.messages, [...this.#diagnostics.values()]]);
      const timer = setTimeout(() => reject(new Error(`Not ${test} in ${state()}`)), limit);
      const listener = () => {
        const value = test();
        if (value) {
          clearTimeout(timer);
          this.#listeners.delete(listener);
          resolve(value);
        }
      };
      this.#listeners.add(listener);
      listener();
    });
  }

  /** The last diagnostics, for whichever version. */
  diagnosticsOf(file) {
    return this.#diagnostics.get(this.uriOf(file))?.diagnostics ?? [];
  }

  /** Each as its severity, its code and the text that it stands on. */
  marks(file) {
    const names = ['', 'error', 'warning', 'information', 'hint'];
    return this.diagnosticsOf(file).map(
      ({ severity, code, range }) =>
        `${names[severity]} ${code} ${this.#documents.get(file).getText(range)}`,
    );
  }

  /** The marks of a file, once its present text has been checked. */
  async checked(file, limit) {
    await this.until(
      () =>
        this.#diagnostics.get(this.uriOf(file))?.version === this.#documents.get(file).version &&
        this.status.state !== 'checking',
      limit,
    );
    return this.marks(file);
  }

  request(method, file, at, more) {
    const position = this.#documents.get(file).positionAt(this.textOf(file).indexOf(at));
    const params = {
      textDocument: { uri: this.uriOf(file) },
      position,
      range: { start: position, end: position },
    };
    return this.connection.sendRequest(`textDocument/${method}`, { ...params, ...more });
  }

  actions(file, at, only) {
    return this.request('codeAction', file, at, { context: { diagnostics: [], only } });
  }

  async apply(file, at, title, only) {
    const all = await this.actions(file, at, only);
    const { edit } = all.find((action) => title.test(action.title)) ?? {};
    if (!edit) {
      throw new Error(`No ${title} among: ${all.map((action) => action.title)}`);
    }
    for (const [name, document] of this.#documents) {
      if (edit.changes[document.uri]) {
        this.type(name, TextDocument.applyEdits(document, edit.changes[document.uri]));
      }
    }
  }

  async stop() {
    await this.connection.sendRequest('shutdown');
    await this.connection.sendNotification('exit');
    return this.exited;
  }
}
