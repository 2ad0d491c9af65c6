import type { Flag } from './flag';

type FlagDetails = Partial<Omit<Flag, 'name' | 'section' | 'codes' | 'reason'>>;
type FlagFactory = (name: string, codes: string, reason: string, details?: FlagDetails) => Flag;

/** Creates a function that defines flags with some properties in common. */
function createFlagFactory(common: Pick<Flag, 'section'> & FlagDetails): FlagFactory {
  return (name, codes, reason, details) => ({
    name,
    strictValue: true,
    preset: 'recommended',
    codes: codes.split(' ').filter(Boolean),
    reason,
    ...common,
    ...details,
  });
}

const defineTsFlag = createFlagFactory({ section: 'compilerOptions' });
const defineStrictMember = createFlagFactory({ section: 'compilerOptions', memberOf: 'strict' });
const defineAngularFlag = createFlagFactory({ section: 'angularCompilerOptions' });
const defineTemplateMember = createFlagFactory({
  section: 'angularCompilerOptions',
  memberOf: 'strictTemplates',
});
const defineDiagnostic = createFlagFactory({
  section: 'extendedDiagnostics',
  strictValue: 'error',
  requires: ['strictTemplates'],
});

const strictest = { preset: 'strictest' } as const;
const nullChecks = ['strictNullChecks'];
const inputTypes = ['strictInputTypes'];

/** Every flag that a preset can set. Presets, reports and docs/flags.md derive from this table. */
// prettier-ignore
export const FLAGS: readonly Flag[] = [
  defineTsFlag('strict', '', 'Turns on each of its members that is not set.', { onByDefaultSince: '6.0' }),
  defineStrictMember('noImplicitAny', 'TS7005 TS7006 TS7008 TS7009 TS7010 TS7011 TS7015 TS7016 TS7017 TS7018 TS7019 TS7022 TS7023 TS7024 TS7031 TS7032 TS7034 TS7051 TS7052 TS7053', 'A value without a type escapes every other check.'),
  defineStrictMember('noImplicitThis', 'TS2683 TS7041', 'An untyped `this` hides a lost receiver.'),
  defineStrictMember('strictNullChecks', 'TS2454 TS2531 TS2532 TS2533 TS2538 TS2721 TS2722 TS2790 TS18047 TS18048 TS18049', 'Reading from null or undefined throws at run time.'),
  defineStrictMember('strictPropertyInitialization', 'TS2564', 'A property that nothing sets is undefined, whatever its type says.', { requires: nullChecks }),
  defineStrictMember('strictFunctionTypes', 'TS2322 TS2345', 'A callback may be given arguments that it cannot handle.'),
  defineStrictMember('strictBindCallApply', 'TS2345 TS2554', 'Arguments of `bind`, `call` and `apply` go unchecked.'),
  defineStrictMember('strictBuiltinIteratorReturn', 'TS2322', 'The value of a finished iterator is undefined, not `any`.', { since: '5.6' }),
  defineStrictMember('useUnknownInCatchVariables', 'TS2339 TS18046', 'Anything can be thrown, not only an Error.'),
  defineStrictMember('alwaysStrict', 'TS1100', 'Scripts are parsed in strict mode, as modules are.', { onByDefaultSince: '6.0' }),
  defineTsFlag('forceConsistentCasingInFileNames', 'TS1149 TS1261', 'An import in the wrong case works on macOS and Windows and fails on Linux.', { onByDefaultSince: '5.0', unobservable: 'It acts only on a file system that ignores case.' }),
  defineTsFlag('noImplicitReturns', 'TS7030', 'A path that forgets to return yields undefined.'),
  defineTsFlag('noFallthroughCasesInSwitch', 'TS7029', 'A missing `break` runs the next case too.'),
  defineTsFlag('noImplicitOverride', 'TS4114 TS4115 TS4116', 'A renamed base member silently stops being overridden.'),
  defineTsFlag('noPropertyAccessFromIndexSignature', 'TS4111', 'A misspelt key looks like a declared property.'),
  defineTsFlag('noUncheckedIndexedAccess', 'TS2532 TS18048', 'An index or key may find nothing.', { ...strictest, requires: nullChecks }),
  defineTsFlag('exactOptionalPropertyTypes', 'TS2375 TS2379 TS2412', 'A property set to undefined is not a missing one.', { ...strictest, requires: nullChecks }),
  defineTsFlag('noUnusedLocals', 'TS6133 TS6138 TS6192 TS6196 TS6198 TS6199', 'An unused declaration is dead code or a forgotten step.', strictest),
  defineTsFlag('noUnusedParameters', 'TS6133 TS6198', 'An unused parameter is often a forgotten one.', strictest),
  defineTsFlag('allowUnreachableCode', 'TS7027', 'Code after a `return` or `throw` never runs.', { ...strictest, strictValue: false }),
  defineTsFlag('allowUnusedLabels', 'TS7028', 'A stray label is usually an object literal gone wrong.', { ...strictest, strictValue: false }),

  defineAngularFlag('strictTemplates', 'TS2339 TS2551', 'Checks embedded views and pipes, and turns on each of its members that is not set.', { onByDefaultSince: '22' }),
  defineTemplateMember('strictInputTypes', 'TS2322', 'A binding may give an input a value of the wrong type.'),
  defineTemplateMember('strictNullInputTypes', 'TS2322', 'A binding may give null to an input that does not expect it.', { requires: [...inputTypes, ...nullChecks] }),
  defineTemplateMember('strictAttributeTypes', 'TS2322', 'A plain attribute gives an input a string, whatever its type.', { requires: inputTypes }),
  defineTemplateMember('strictSafeNavigationTypes', 'TS2339', 'The result of `?.` is otherwise `any`.'),
  defineTemplateMember('strictDomLocalRefTypes', 'TS2339', 'A `#ref` to an element is otherwise `any`.'),
  defineTemplateMember('strictOutputEventTypes', 'TS2345 NG8007', "An output's `$event` is otherwise `any`."),
  defineTemplateMember('strictDomEventTypes', 'TS2345', "A DOM event's `$event` is otherwise `any`."),
  defineTemplateMember('strictContextGenerics', 'TS2339', "A generic component's type parameters are otherwise `any` in its template."),
  defineTemplateMember('strictLiteralTypes', 'TS2322', 'An object or array literal in a template is otherwise `any`.'),
  defineAngularFlag('strictInjectionParameters', 'NG2003 NG2016', 'A constructor parameter without a token fails at run time.'),
  defineAngularFlag('strictInputAccessModifiers', 'TS2341 TS2445 TS2540', 'A binding may write to a private or read-only input.', { requires: inputTypes }),
  defineAngularFlag('typeCheckHostBindings', 'TS2339 TS2554', 'Host bindings and listeners otherwise go unchecked.', { since: '20', onByDefaultSince: '21' }),
  defineAngularFlag('strictUnclaimedEventNames', 'NG8030', 'A listener for a misspelt output never fires.', { ...strictest, since: '22.2' }),
  defineAngularFlag('strictUnknownElements', 'NG8001', 'A matching attribute directive hides a misspelt element.', { ...strictest, since: '22.3' }),
  defineAngularFlag('strictNgTemplateTypes', 'NG8002', 'A binding on `<ng-template>` that no directive takes does nothing.', { ...strictest, since: '22.3' }),

  defineDiagnostic('controlFlowPreventingContentProjection', 'NG8011', 'A block with several root nodes keeps them out of their slot.', { since: '17.1' }),
  defineDiagnostic('deferTriggerMisconfiguration', 'NG8021', 'One `@defer` trigger makes another pointless.', { since: '21' }),
  defineDiagnostic('interpolatedSignalNotInvoked', 'NG8109', 'The signal is shown in place of its value.', { since: '17.0.2' }),
  defineDiagnostic('invalidBananaInBox', 'NG8101', '`([x])` listens for an event instead of binding both ways.'),
  defineDiagnostic('missingControlFlowDirective', 'NG8103', '`*ngIf` and its kin do nothing unless imported.'),
  defineDiagnostic('missingNgForOfLet', 'NG8105', '`*ngFor` without `let` declares no item.'),
  defineDiagnostic('missingStructuralDirective', 'NG8116', 'A structural directive that is not imported renders nothing.', { since: '20' }),
  defineDiagnostic('nullishCoalescingNotNullable', 'NG8102', 'The fallback after `??` is never used, or the type is wrong.', { until: '22.3', requires: ['strictTemplates', ...nullChecks] }),
  defineDiagnostic('numericCssPropertyRequiresUnit', 'NG8119', 'The browser ignores a length without a unit.', { since: '22.3' }),
  defineDiagnostic('optionalChainNotNullable', 'NG8107', 'The `?.` is needless, or the type is wrong.', { until: '22.3', requires: ['strictTemplates', ...nullChecks] }),
  defineDiagnostic('skipHydrationNotStatic', 'NG8108', '`ngSkipHydration` works only as a static attribute.', { since: '20.0' }),
  defineDiagnostic('suffixNotSupported', 'NG8106', 'A unit suffix works on style bindings only.'),
  defineDiagnostic('textAttributeNotBinding', 'NG8104', '`class.x` and `style.x` bind only inside brackets.'),
  defineDiagnostic('uninvokedFunctionInEventBinding', 'NG8111', 'A handler that is not called does nothing.', { since: '18.2' }),
  defineDiagnostic('uninvokedFunctionInTextInterpolation', 'NG8117', "The function's source is shown in place of its result.", { since: '20.2', until: '22.3' }),
  defineDiagnostic('uninvokedTrackFunction', 'NG8115', 'Every item is tracked by the same function object.', { since: '20', until: '22.3' }),
  defineDiagnostic('unparenthesizedNullishCoalescing', 'NG8114', '`??` beside `&&` or `||` is ambiguous.', { since: '20' }),
  defineDiagnostic('unusedLetDeclaration', 'NG8112', 'An unused `@let` is dead code.', { since: '18.2' }),
  defineDiagnostic('unusedStandaloneImports', 'NG8113', 'An unused import hides what a component really needs.', { since: '19' }),
];
