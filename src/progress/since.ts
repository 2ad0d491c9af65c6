import { runGit } from '../util/git';
import { UserError } from '../util/user-error';
import type { Repository } from './repository';

const DATE = /^\d{4}-\d\d-\d\d$/;
const RELATIVE_DATE = /^\d{1,4}[ .](day|week|month|year)s?[ .]ago$/;

/** Formats a time in seconds as a day in UTC. */
export function formatDate(time: number): string {
  return new Date(time * 1000).toISOString().slice(0, 10);
}

/** Counts the commits, from the oldest, that were made before a date or that a ref contains. */
export function countCommitsBefore(repository: Repository, since: string): number {
  const { root, commits } = repository;
  const ref = since.startsWith('-')
    ? undefined
    : runGit(root, ['rev-parse', '--verify', '--quiet', `${since}^{commit}`])
        .output?.toString()
        .trim();
  if (ref) {
    return (
      commits.length -
      repository.readLines(['rev-list', '--first-parent', `${ref}..HEAD`, '--']).length
    );
  }
  const time = parseTime(repository, since);
  if (Number.isNaN(time)) {
    throw new UserError(
      'since',
      `"${since}" is neither a date nor a commit that git knows.`,
      'Write a date as 2026-01-31 or "4 weeks ago", or name a branch or a tag. In CI, fetch it first.',
    );
  }
  return commits.findLastIndex((commit) => commit.time < time) + 1;
}

/** Returns NaN for any other text, because git would read every text as some date. */
function parseTime(repository: Repository, text: string): number {
  if (RELATIVE_DATE.test(text)) {
    return Number(repository.readLines(['rev-parse', `--since=${text}`])[0]?.split('=')[1]);
  }
  const time = DATE.test(text) ? Date.parse(text) / 1000 : NaN;
  return !Number.isNaN(time) && formatDate(time) === text ? time : NaN;
}
