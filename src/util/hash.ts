import { createHash } from 'node:crypto';

/** Returns a 20-character hash of some content. */
export function hashContent(content: string | Buffer): string {
  return createHash('sha1').update(content).digest('base64url').slice(0, 20);
}
