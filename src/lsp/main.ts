import { createConnection } from 'vscode-languageserver/node';
import { keepHeapsSmall } from '../util/machine';
import { Server } from './server';

/** Serves one editor over standard input and output. The process ends when that editor does. */
export function serve(): void {
  keepHeapsSmall();
  new Server(createConnection(process.stdin, process.stdout)).listen();
}
