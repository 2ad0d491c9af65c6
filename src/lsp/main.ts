import { createConnection } from 'vscode-languageserver/node';
import { limitHeapGrowth } from '../util/machine';
import { Server } from './server';

/** Serves one editor over standard input and output. The process ends when that editor does. */
export function serve(): void {
  // A tighter limit would cause a full garbage collection every few keystrokes.
  limitHeapGrowth(100);
  new Server(createConnection(process.stdin, process.stdout)).listen();
}
