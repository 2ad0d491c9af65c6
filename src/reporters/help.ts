import { findLikelyFlag, isInterpolated } from '../config/blame';
import { isCompilerCode } from '../model/code-families';
import { type Finding, isInPackageTypes } from '../model/finding';
import { findErrorKind } from './error-kinds';
import { findNullRemedy } from './idioms';

const ATTRIBUTE_REMEDY = 'A plain attribute is always a string. Bind the value, as in [size]="3".';

/**
 * Formats our line under an error of the compilers: the flag that raised it, the value that the
 * compiler calls "Object", and the usual remedy. Returns undefined if none of these is known.
 */
export function formatHelp(finding: Finding): string | undefined {
  const { code, message, expression } = finding;
  if (!isCompilerCode(code)) {
    return undefined;
  }
  const likely = findLikelyFlag(finding);
  const problem = /^(?:Object|'_t\d+'|Cannot invoke an object which) (is .*)/.exec(message)?.[1];
  const sentences = [
    likely && `${likely.isCertain ? 'Raised' : 'Probably raised'} by ${likely.flag.name}.`,
    expression && problem && `\`${expression}\` ${problem}`,
    findRemedy(finding),
  ];
  return sentences.filter(Boolean).join(' ') || undefined;
}

export function findRemedy(finding: Finding): string | undefined {
  if (isInPackageTypes(finding)) {
    return `This is in the types of a package, which "skipLibCheck": true leaves unchecked.`;
  }
  if (/to (parameter of )?type 'never(\[\])?'/.test(finding.message)) {
    return "An empty array without a type can hold nothing. Write its type, as in 'ids: number[] = []'.";
  }
  if (isInterpolated(finding) && finding.message.startsWith("Type 'string'")) {
    return 'An interpolation is always a string. Bind the value, as in [size]="size".';
  }
  const likely = findLikelyFlag(finding);
  return (
    (likely?.flag.name === 'strictAttributeTypes' && finding.message.startsWith("Type 'string'")
      ? ATTRIBUTE_REMEDY
      : undefined) ??
    findNullRemedy(finding) ??
    findErrorKind(finding.code)?.remedy ??
    (likely?.isCertain ? likely.flag.reason : undefined)
  );
}
