import type { CheckSettings } from '../config/check-settings';
import type { Preset } from '../config/flag';
import type { Check, CheckInfo } from '../model/check';
import { anchorWithoutRouterLink } from './built-in/anchor-without-router-link';
import { deprecatedInTemplate } from './built-in/deprecated-in-template';
import { explicitAny } from './built-in/explicit-any';
import { ineffectiveTemplateGuard } from './built-in/ineffective-template-guard';
import { inlineStyleElement } from './built-in/inline-style-element';
import { looseEquality } from './built-in/loose-equality';
import { missingAttributeDirective } from './built-in/missing-attribute-directive';
import { missingContextGuard } from './built-in/missing-context-guard';
import { missingI18n } from './built-in/missing-i18n';
import { missingI18nDescription } from './built-in/missing-i18n-description';
import { missingImageAlt } from './built-in/missing-image-alt';
import { missingRouteTitle } from './built-in/missing-route-title';
import { negatedAsyncPipe } from './built-in/negated-async-pipe';
import { nonNullAssertion } from './built-in/non-null-assertion';
import { nullishPipeArgument } from './built-in/nullish-pipe-argument';
import { objectInterpolation } from './built-in/object-interpolation';
import { templateAnyCast } from './built-in/template-any-cast';
import { templateContextMismatch } from './built-in/template-context-mismatch';
import { templateNonNullAssertion } from './built-in/template-non-null-assertion';
import { tsSuppression } from './built-in/ts-suppression';
import { unknownFormControlName } from './built-in/unknown-form-control-name';
import { unsafeCast } from './built-in/unsafe-cast';
import { untypedTemplateVariable } from './built-in/untyped-template-variable';

export const INEFFECTIVE_COMPILER_OPTION: CheckInfo = {
  name: 'ineffectiveCompilerOption',
  group: 'config',
};
export const UNUSED_SUPPRESSION: CheckInfo = { name: 'unusedSuppression', group: 'config' };
export const UNCHECKED_FILE: CheckInfo = { name: 'uncheckedFile', group: 'correctness' };
export const UNSAFE_SIDE_EFFECT: CheckInfo = { name: 'unsafeSideEffect', group: 'correctness' };

/** Our checks that are written with `defineCheck`. */
export const BUILT_IN: readonly Check[] = [
  anchorWithoutRouterLink,
  deprecatedInTemplate,
  explicitAny,
  ineffectiveTemplateGuard,
  inlineStyleElement,
  looseEquality,
  missingAttributeDirective,
  missingContextGuard,
  missingI18nDescription,
  missingI18n,
  missingImageAlt,
  missingRouteTitle,
  negatedAsyncPipe,
  nonNullAssertion,
  nullishPipeArgument,
  objectInterpolation,
  templateAnyCast,
  templateContextMismatch,
  templateNonNullAssertion,
  tsSuppression,
  unknownFormControlName,
  unsafeCast,
  untypedTemplateVariable,
];

export function infoOf({ name, docs }: Check): CheckInfo {
  return { name, group: docs.group ?? 'correctness' };
}

/** Every check of ours. */
export const CHECKS: readonly CheckInfo[] = [
  ...BUILT_IN.map(infoOf),
  INEFFECTIVE_COMPILER_OPTION,
  UNCHECKED_FILE,
  UNSAFE_SIDE_EFFECT,
  UNUSED_SUPPRESSION,
];

/**
 * The checks that run unasked and that the first release did not have. An upgrade must not turn a
 * build red, so until a tsconfig names one, its warnings do not count toward `maxWarnings`.
 */
export const ADDED_LATER: readonly string[] = [tsSuppression.name, UNCHECKED_FILE.name];

/** Whether a tsconfig pins the checks as the first release's `ng add` did, and none since. */
export function isFromFirstRelease({ categories }: CheckSettings): boolean {
  return (
    categories.has(inlineStyleElement.name) && !ADDED_LATER.some((name) => categories.has(name))
  );
}

/** The checks that report less than in the first release. */
export const CORRECTED: readonly string[] = [
  anchorWithoutRouterLink,
  missingAttributeDirective,
  negatedAsyncPipe,
  nullishPipeArgument,
  templateContextMismatch,
  unknownFormControlName,
  UNSAFE_SIDE_EFFECT,
].map(({ name }) => name);

/** The checks that a preset makes errors. */
export function checksOf(preset: Preset): CheckInfo[] {
  return CHECKS.filter(
    ({ group }) => group === 'correctness' || (group === 'escapes' && preset === 'strictest'),
  );
}
