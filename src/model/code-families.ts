/**
 * Groups of error codes that report the same problem. Which code the compiler picks depends on its
 * version, and on details such as whether a similar name exists.
 */
const FAMILIES = [
  'TS2304 TS2552 TS2662 TS2663',
  'TS2305 TS2724',
  'TS2322 TS2345 TS2375 TS2379 TS2412 TS2559 TS2560 TS2719 TS2739 TS2740 TS2741 TS2820',
  'TS2339 TS2551',
  'TS2353 TS2561',
  'TS2531 TS2532 TS2533 TS18047 TS18048 TS18049',
  'TS2571 TS18046',
  'TS2721 TS2722 TS2723',
];
const FAMILY_BY_CODE = new Map(
  FAMILIES.flatMap((family) =>
    family.split(' ').map((code) => [code, family.slice(0, family.indexOf(' '))]),
  ),
);

/** Returns the first code of the family that `code` belongs to, or `code` if it has no family. */
export function getCodeFamily(code: string): string {
  return FAMILY_BY_CODE.get(code) ?? code;
}

/** Whether a code comes from TypeScript or Angular, as opposed to being the name of a check. */
export function isCompilerCode(code: string): boolean {
  return /^(TS|NG)\d/.test(code);
}
