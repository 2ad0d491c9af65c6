import type { Finding } from '../model/finding';

/** Matches a string literal, `=>`, a run of text without punctuation, or any single character. */
const TOKEN = /"(?:\\.|[^"\\])*"|=>|[^"=()[\]{}<>|,;:']+|[^]/g;

/** The text inside one pair of brackets: the finished part, and the union being read. */
interface BracketLevel {
  text: string;
  members: string[];
}

/**
 * Keeps the earlier run's wording for messages that differ only in the order of union members.
 * TypeScript lists the members in the order in which it first saw them, and a partial check sees
 * them in a different order than a whole run.
 */
export function keepEarlierUnionOrder(
  now: readonly Finding[],
  earlier: readonly Finding[],
): Finding[] {
  const hasUnion = ({ message }: Finding): boolean => message.includes(' | ');
  const getOrderFreeKey = ({ identity, message }: Finding): string =>
    JSON.stringify([identity, sortUnionMembers(message)]);
  const wordings = new Map(
    earlier.filter(hasUnion).map((item) => [getOrderFreeKey(item), item.message]),
  );
  return now.map((item) =>
    hasUnion(item)
      ? { ...item, message: wordings.get(getOrderFreeKey(item)) ?? item.message }
      : item,
  );
}

/** Sorts the members of each union in a message, so that messages can be compared. */
export function sortUnionMembers(message: string): string {
  const outer: BracketLevel[] = [];
  let level: BracketLevel = { text: '', members: [''] };
  const printLevel = ({ text, members }: BracketLevel): string =>
    text +
    members
      .map((member) => member.trim())
      .sort()
      .join('|');
  const appendToMember = (text: string): number =>
    level.members.push((level.members.pop() ?? '') + text);
  for (const token of message.match(TOKEN) ?? []) {
    const parent = /^[)\]}>]$/.test(token) ? outer.pop() : undefined;
    if (parent) {
      const inside = printLevel(level);
      level = parent;
      appendToMember(inside + token);
    } else if (/^[([{<]$/.test(token)) {
      appendToMember(token);
      outer.push(level);
      level = { text: '', members: [''] };
    } else if (/^([,;:']|=>)$/.test(token)) {
      level = { text: printLevel(level) + token, members: [''] };
    } else if (token === '|') {
      level.members.push('');
    } else {
      appendToMember(token);
    }
  }
  return [...outer, level].map(printLevel).join('');
}
