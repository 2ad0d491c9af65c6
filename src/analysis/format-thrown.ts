import { inspect } from 'node:util';

/** Describes any thrown value in one line, with the function that threw it if that is known. */
export function formatThrown(value: unknown): string {
  const message = value instanceof Error ? value.message : inspect(value);
  const frame = value instanceof Error ? /^\s+(at .*)/m.exec(value.stack ?? '')?.[1] : undefined;
  return message.replace(/\s*\n\s*/g, ' ').replace(/\.$/, '') + (frame ? `, ${frame}` : '');
}
