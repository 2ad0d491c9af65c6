import * as path from 'node:path';
import { commands, type ExtensionContext, type TextDocument, workspace } from 'vscode';
import { DidChangeConfigurationNotification, LanguageClient } from 'vscode-languageclient/node';
import { STATUS, type Status } from '../../../src/lsp/status';
import { walkUpFolders, toPosix } from '../../../src/util/files/paths';
import { findServerArguments } from './server-arguments';
import { StatusItem } from './status-item';

const LANGUAGES = ['typescript', 'html'];

/** One for each folder that has ng-strict installed. */
const clients = new Map<string, LanguageClient>();

export function activate({ subscriptions }: ExtensionContext): void {
  const item = new StatusItem();
  const serve = (document: TextDocument): void => {
    const folder = findInstallation(document);
    if (folder !== undefined && !clients.has(folder)) {
      start(folder, item);
    }
  };
  const restart = async (): Promise<void> => {
    await deactivate();
    workspace.textDocuments.forEach(serve);
  };
  subscriptions.push(
    item,
    workspace.onDidOpenTextDocument(serve),
    commands.registerCommand('ng-strict.restart', restart),
    workspace.onDidChangeConfiguration(async (event) => {
      if (event.affectsConfiguration('ng-strict.nodePath')) {
        await restart();
      } else if (event.affectsConfiguration('ng-strict')) {
        // The server then asks for its settings.
        const { type } = DidChangeConfigurationNotification;
        await Promise.allSettled(
          [...clients.values()].map((client) => client.sendNotification(type, { settings: null })),
        );
      }
    }),
  );
  workspace.textDocuments.forEach(serve);
}

export async function deactivate(): Promise<void> {
  const running = [...clients.values()];
  clients.clear();
  await Promise.allSettled(running.map((client) => client.dispose()));
}

/** Trust is given to a workspace's folders, so a file from elsewhere starts nothing. */
function findInstallation({ uri, languageId }: TextDocument): string | undefined {
  const home = workspace.getWorkspaceFolder(uri)?.uri.fsPath;
  const isServed = workspace.isTrusted && uri.scheme === 'file' && LANGUAGES.includes(languageId);
  return isServed && home !== undefined
    ? [...walkUpFolders(path.dirname(uri.fsPath))].find(findServerArguments)
    : undefined;
}

function start(folder: string, item: StatusItem): void {
  const pattern = `${toPosix(folder).replace(/[*?[\]{}]/g, '[$&]')}/**`;
  const client = new LanguageClient(
    'ng-strict',
    'ng-strict',
    {
      command: workspace.getConfiguration('ng-strict').get('nodePath', 'node'),
      args: findServerArguments(folder) ?? [],
      options: { cwd: folder },
    },
    {
      documentSelector: LANGUAGES.map((language) => ({ scheme: 'file', language, pattern })),
    },
  );
  clients.set(folder, client);
  client.onNotification(STATUS, (status: Status) => item.update(folder, status));
  // The client has shown the error by then.
  client.start().catch(() => undefined);
}
