import type { Finding } from '../model/finding';

/** Matches a string literal, `=>`, a run of text without punctuation, or any single character. */
const TOKEN = /"(?:\\.|[^"\\])*"|=>|[^"=()[\]{}<>|,;:']+|[^]/g;

/** The text inside one pair of brackets: the finished part, and the union being read. */
interface Level {
  text: string;
  members: string[];
}

/**
 * Keeps the earlier run's wording for messages that differ only in the order of union members.
 * TypeScript lists the members in the order in which it first saw them, and a partial check sees
 * them in a different order than a whole run.
 */
export function inEarlierOrder(now: readonly Finding[], earlier: readonly Finding[]): Finding[] {
  const hasUnion = ({ message }: Finding): boolean => message.includes(' | ');
  const keyOf = ({ identity, message }: Finding): string =>
    JSON.stringify([identity, withSortedUnions(message)]);
  const wordings = new Map(earlier.filter(hasUnion).map((item) => [keyOf(item), item.message]));
  return now.map((item) =>
    hasUnion(item) ? { ...item, message: wordings.get(keyOf(item)) ?? item.message } : item,
  );
}

/** Sorts the members of each union in a message, so that messages can be compared. */
export function withSortedUnions(message: string): string {
  const outer: Level[] = [];
  let level: Level = { text: '', members: [''] };
  const finish = ({ text, members }: Level): string =>
    text +
    members
      .map((member) => member.trim())
      .sort()
      .join('|');
  const extend = (text: string): number => level.members.push((level.members.pop() ?? '') + text);
  for (const token of message.match(TOKEN) ?? []) {
    const parent = /^[)\]}>]$/.test(token) ? outer.pop() : undefined;
    if (parent) {
      const inside = finish(level);
      level = parent;
      extend(inside + token);
    } else if (/^[([{<]$/.test(token)) {
      extend(token);
      outer.push(level);
      level = { text: '', members: [''] };
    } else if (/^([,;:']|=>)$/.test(token)) {
      level = { text: finish(level) + token, members: [''] };
    } else if (token === '|') {
      level.members.push('');
    } else {
      extend(token);
    }
  }
  return [...outer, level].map(finish).join('');
}
