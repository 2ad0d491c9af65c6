import { UserError } from './user-error';
import { formatCount } from './words';

/**
 * The largest size in MB and the deepest nesting for each kind of file. Each limit is well above
 * real use. docs/gate.md lists them.
 */
export const LIMITS = {
  source: { size: 20, depth: 5000 },
  template: { size: 5, depth: 500 },
  config: { size: 10, depth: 100 },
  baseline: { size: 100, depth: 0 },
  // Any other file, such as the report of a shard. V8's longest string is a little longer.
  file: { size: 500, depth: 0 },
} as const;

type LimitedFileKind = keyof typeof LIMITS;

/** Throws a `UserError` that names the file, if the file is too large for its kind. */
export function assertSizeWithinLimit(kind: LimitedFileKind, name: string, bytes: number): void {
  const { size } = LIMITS[kind];
  if (bytes > size * 1e6) {
    throw new UserError(
      name,
      `it has ${Math.ceil(bytes / 1e5) / 10} MB, and the limit for a ${kind} is ${size} MB.`,
      kind === 'baseline'
        ? 'Restore it from version control, or give each project one of its own.'
        : 'Split it.',
    );
  }
}

export function createTooDeepError(kind: LimitedFileKind, name: string): UserError {
  return new UserError(
    name,
    `it is nested more than ${formatCount(LIMITS[kind].depth, 'level')} deep, which is the limit for a ${kind}.`,
    'Look for something that is opened and never closed, or flatten it.',
  );
}
