import type { CheckSettings } from '../config/check-settings';
import type { Preset } from '../config/flag';
import type { Check, CheckInfo } from '../model/check';
import { anchorWithoutRouterLink } from './built-in/anchor-without-router-link';
import { browserOnlyCode } from './built-in/browser-only-code';
import { circularInjection } from './built-in/circular-injection';
import { constantTrack } from './built-in/constant-track';
import { controlValueMismatch } from './built-in/control-value-mismatch';
import { definiteAssignment } from './built-in/definite-assignment';
import { deprecatedInTemplate } from './built-in/deprecated-in-template';
import { explicitAny } from './built-in/explicit-any';
import { incompleteFactoryResult } from './built-in/incomplete-factory-result';
import { incompleteMaterialUse } from './built-in/incomplete-material-use';
import { ineffectiveTemplateGuard } from './built-in/ineffective-template-guard';
import { injectAfterConstruction } from './built-in/inject-after-construction';
import { injectOutsideContext } from './built-in/inject-outside-context';
import { inlineStyleElement } from './built-in/inline-style-element';
import { invalidNesting } from './built-in/invalid-nesting';
import { invalidNgModel } from './built-in/invalid-ng-model';
import { invalidRoute } from './built-in/invalid-route';
import { looseEquality } from './built-in/loose-equality';
import { migrationLeftover } from './built-in/migration-leftover';
import { misplacedStructuralDirective } from './built-in/misplaced-structural-directive';
import { missingAttributeDirective } from './built-in/missing-attribute-directive';
import { missingComponentImport } from './built-in/missing-component-import';
import { missingContextGuard } from './built-in/missing-context-guard';
import { missingFormParent } from './built-in/missing-form-parent';
import { missingI18n } from './built-in/missing-i18n';
import { missingI18nDescription } from './built-in/missing-i18n-description';
import { missingImageAlt } from './built-in/missing-image-alt';
import { missingMulti } from './built-in/missing-multi';
import { missingProvider } from './built-in/missing-provider';
import { missingRouteTitle } from './built-in/missing-route-title';
import { missingValueAccessor } from './built-in/missing-value-accessor';
import { misspeltHook } from './built-in/misspelt-hook';
import { needsEagerCheck } from './built-in/needs-eager-check';
import { needsZone } from './built-in/needs-zone';
import { negatedAsyncPipe } from './built-in/negated-async-pipe';
import { nonNullAssertion } from './built-in/non-null-assertion';
import { nullishPipeArgument } from './built-in/nullish-pipe-argument';
import { objectInterpolation } from './built-in/object-interpolation';
import { observableAsValue } from './built-in/observable-as-value';
import { providerTypeMismatch } from './built-in/provider-type-mismatch';
import { readTooEarly } from './built-in/read-too-early';
import { routedInputDefault } from './built-in/routed-input-default';
import { rowContextMismatch } from './built-in/row-context-mismatch';
import { staleView } from './built-in/stale-view';
import { templateAnyCast } from './built-in/template-any-cast';
import { templateContextMismatch } from './built-in/template-context-mismatch';
import { templateNonNullAssertion } from './built-in/template-non-null-assertion';
import { tsExpectError } from './built-in/ts-expect-error';
import { tsSuppression } from './built-in/ts-suppression';
import { twoWayWriteMismatch } from './built-in/two-way-write-mismatch';
import { unassignedField } from './built-in/unassigned-field';
import { unboundExpression } from './built-in/unbound-expression';
import { uncalledSignal } from './built-in/uncalled-signal';
import { unknownComponentInput } from './built-in/unknown-component-input';
import { unknownEvent } from './built-in/unknown-event';
import { unknownFormControlName } from './built-in/unknown-form-control-name';
import { unknownFormPath } from './built-in/unknown-form-path';
import { unknownQueryTarget } from './built-in/unknown-query-target';
import { unknownRoute } from './built-in/unknown-route';
import { unknownRouteSegment } from './built-in/unknown-route-segment';
import { unsafeCast } from './built-in/unsafe-cast';
import { unsafeResourceUrl } from './built-in/unsafe-resource-url';
import { untypedTemplateVariable } from './built-in/untyped-template-variable';
import { writeWhileReading } from './built-in/write-while-reading';

export const INEFFECTIVE_COMPILER_OPTION: CheckInfo = {
  name: 'ineffectiveCompilerOption',
  group: 'config',
};
export const UNUSED_SUPPRESSION: CheckInfo = { name: 'unusedSuppression', group: 'config' };
export const UNEXPLAINED_SUPPRESSION: CheckInfo = {
  name: 'unexplainedSuppression',
  group: 'escapes',
};
export const UNCHECKED_FILE: CheckInfo = { name: 'uncheckedFile', group: 'correctness' };
export const UNSAFE_SIDE_EFFECT: CheckInfo = { name: 'unsafeSideEffect', group: 'correctness' };

/** The built-in checks that are written with `defineCheck`. */
export const BUILT_IN_CHECKS: readonly Check[] = [
  anchorWithoutRouterLink,
  browserOnlyCode,
  circularInjection,
  constantTrack,
  controlValueMismatch,
  definiteAssignment,
  deprecatedInTemplate,
  explicitAny,
  incompleteFactoryResult,
  incompleteMaterialUse,
  ineffectiveTemplateGuard,
  injectAfterConstruction,
  injectOutsideContext,
  inlineStyleElement,
  invalidNesting,
  invalidNgModel,
  invalidRoute,
  looseEquality,
  migrationLeftover,
  misplacedStructuralDirective,
  missingAttributeDirective,
  missingComponentImport,
  missingContextGuard,
  missingFormParent,
  missingI18n,
  missingI18nDescription,
  missingImageAlt,
  missingMulti,
  missingProvider,
  missingRouteTitle,
  missingValueAccessor,
  misspeltHook,
  needsEagerCheck,
  needsZone,
  negatedAsyncPipe,
  nonNullAssertion,
  nullishPipeArgument,
  objectInterpolation,
  observableAsValue,
  providerTypeMismatch,
  readTooEarly,
  routedInputDefault,
  rowContextMismatch,
  staleView,
  templateAnyCast,
  templateContextMismatch,
  templateNonNullAssertion,
  tsExpectError,
  tsSuppression,
  twoWayWriteMismatch,
  unassignedField,
  unboundExpression,
  uncalledSignal,
  unknownComponentInput,
  unknownEvent,
  unknownFormControlName,
  unknownFormPath,
  unknownQueryTarget,
  unknownRoute,
  unknownRouteSegment,
  unsafeCast,
  unsafeResourceUrl,
  untypedTemplateVariable,
  writeWhileReading,
];

/** The checks that count the assertions that `--assert` writes. */
export const ASSERTION_CHECKS: readonly string[] = [
  definiteAssignment,
  explicitAny,
  nonNullAssertion,
  templateAnyCast,
  templateNonNullAssertion,
  tsExpectError,
  unsafeCast,
].map(({ name }) => name);

export function getCheckInfo({ name, docs }: Check): CheckInfo {
  return { name, group: docs.group ?? 'correctness' };
}

/** The name and group of every built-in check, including those not written with `defineCheck`. */
export const CHECKS: readonly CheckInfo[] = [
  ...BUILT_IN_CHECKS.map(getCheckInfo),
  INEFFECTIVE_COMPILER_OPTION,
  UNCHECKED_FILE,
  UNEXPLAINED_SUPPRESSION,
  UNSAFE_SIDE_EFFECT,
  UNUSED_SUPPRESSION,
];

/**
 * The checks that run by default and were added after the first release. An upgrade must not fail a
 * build, so a check's warnings do not count toward `maxWarnings` until a tsconfig names it.
 */
export const CHECKS_ADDED_LATER: readonly string[] = [
  browserOnlyCode,
  circularInjection,
  constantTrack,
  controlValueMismatch,
  incompleteFactoryResult,
  incompleteMaterialUse,
  injectAfterConstruction,
  injectOutsideContext,
  invalidNesting,
  invalidNgModel,
  invalidRoute,
  misplacedStructuralDirective,
  missingComponentImport,
  missingFormParent,
  missingMulti,
  missingProvider,
  missingValueAccessor,
  misspeltHook,
  observableAsValue,
  providerTypeMismatch,
  readTooEarly,
  routedInputDefault,
  rowContextMismatch,
  staleView,
  tsSuppression,
  twoWayWriteMismatch,
  unassignedField,
  unboundExpression,
  uncalledSignal,
  unknownComponentInput,
  unknownEvent,
  unknownFormPath,
  unknownQueryTarget,
  unknownRoute,
  unknownRouteSegment,
  unsafeResourceUrl,
  writeWhileReading,
  UNCHECKED_FILE,
].map(({ name }) => name);

/**
 * Whether a tsconfig lists the checks that the first release's `ng add` wrote, and no later check.
 */
export function isFromFirstRelease({ categories }: CheckSettings): boolean {
  return (
    categories.has(inlineStyleElement.name) &&
    !CHECKS_ADDED_LATER.some((name) => categories.has(name))
  );
}

/**
 * The checks that have lost false alarms, by the last baseline format that can hold those. An upgrade
 * makes such entries stale, and must not fail a build for that.
 */
const CORRECTED_CHECKS: Readonly<Record<number, readonly { name: string }[]>> = {
  1: [
    anchorWithoutRouterLink,
    missingAttributeDirective,
    nullishPipeArgument,
    templateContextMismatch,
    unknownFormControlName,
    UNSAFE_SIDE_EFFECT,
  ],
  2: [
    negatedAsyncPipe,
    observableAsValue,
    providerTypeMismatch,
    routedInputDefault,
    rowContextMismatch,
    uncalledSignal,
    unknownEvent,
    unknownFormControlName,
    unknownFormPath,
    unknownRoute,
  ],
};

/** Whether a baseline of some format may hold false alarms of a check that are no longer raised. */
export function wasCorrectedSince(format: number, code: string): boolean {
  return Object.entries(CORRECTED_CHECKS).some(
    ([lastFormat, checks]) =>
      format <= Number(lastFormat) && checks.some(({ name }) => name === code),
  );
}

/** Returns the checks that a preset turns into errors. */
export function listPresetChecks(preset: Preset): CheckInfo[] {
  return CHECKS.filter(
    ({ group }) => group === 'correctness' || (group === 'escapes' && preset === 'strictest'),
  );
}
