import type { Finding } from '../model/finding';

const TOKEN = /"(?:\\.|[^"\\])*"|=>|[^"=()[\]{}<>|,;:']+|[^]/g;

/** The text inside one pair of brackets: what is finished, and the union being read. */
interface Level {
  text: string;
  members: string[];
}

/**
 * TypeScript lists a union's members in the order in which it first met them, and a check of a few
 * files meets them in another order than a whole one. A message that differs only so keeps the
 * wording of the earlier run.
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

/** A form of a message that is the same for each order of its unions' members. */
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
