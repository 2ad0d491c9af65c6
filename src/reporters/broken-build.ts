import type { Finding } from '../model/finding';
import { groupBy } from '../util/collections';
import { formatCount } from '../util/words';
import { formatFindingLine } from './text';

const MAX_EXAMPLES = 5;

const MISSING_MODULE = /^TS(2307|2792|2882)$/;
/** The codes for a module that lacks an export, or that is empty. */
const MISSING_EXPORT = /^TS(1192|2305|2306|2459|2460|2613|2614|2694|2724)$/;
/** The codes with which TypeScript suggests installing an `@types` package. */
const MISSING_GLOBAL = /^TS(258[012]|259[123])$/;
const MISSING_MEMBER = /^TS(2339|2353|2551|2561)$/;

/** Formats a warning about accepted errors that the ordinary tsconfig has too, by likely cause. */
export function formatBrokenBuild(tsConfig: string, errors: readonly Finding[]): string[] {
  const groups = [...groupBy(errors, describeCause)].sort(([, a], [, b]) => b.length - a.length);
  return [
    `Warning: the baseline now accepts ${formatCount(errors.length, 'error')} that ${tsConfig} has too, so the code does not compile even without the strict flags.`,
    ...groups.flatMap(([cause, group]) => [
      `  ${cause}`,
      ...group.slice(0, MAX_EXAMPLES).map((error) => `    ${formatFindingLine(error)}`),
      ...(group.length > MAX_EXAMPLES
        ? [`    … and ${formatCount(group.length - MAX_EXAMPLES, 'more', 'more')}.`]
        : []),
    ]),
    'Such errors can hide others. Fix them, then run the check with --update-baseline before you commit the baseline.',
  ];
}

function describeCause({ code, message }: Finding): string {
  if (MISSING_MODULE.test(code)) {
    return /'\.\.?[/']/.test(message)
      ? 'A file is missing. If it is generated, such as an API client, generate it:'
      : 'A package is not installed, or the code behind a path alias has not been generated or built:';
  }
  if (MISSING_EXPORT.test(code)) {
    return 'An export is missing. A generated client may be missing or out of date, or a package may be installed in another version:';
  }
  if (MISSING_GLOBAL.test(code)) {
    return 'Global types are missing. An @types package may not be installed, or not be listed in "types":';
  }
  return MISSING_MEMBER.test(code)
    ? 'A member is missing. If its type is generated or comes from a package, that may be out of date:'
    : 'These have no common cause:';
}
