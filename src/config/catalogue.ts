import type { Flag } from './flag';

type Details = Partial<Omit<Flag, 'name' | 'section' | 'codes' | 'reason'>>;
type Row = (name: string, codes: string, reason: string, details?: Details) => Flag;

/** Creates a function that defines flags with some properties in common. */
function rowsOf(common: Pick<Flag, 'section'> & Details): Row {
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

const typescript = rowsOf({ section: 'compilerOptions' });
const strictMember = rowsOf({ section: 'compilerOptions', memberOf: 'strict' });
const angular = rowsOf({ section: 'angularCompilerOptions' });
const templateMember = rowsOf({ section: 'angularCompilerOptions', memberOf: 'strictTemplates' });
const diagnostic = rowsOf({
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
  typescript('strict', '', 'Turns on each of its members that is not set.', { onByDefaultSince: '6.0' }),
  strictMember('noImplicitAny', 'TS7005 TS7006 TS7008 TS7009 TS7010 TS7011 TS7015 TS7016 TS7017 TS7018 TS7019 TS7022 TS7023 TS7024 TS7031 TS7032 TS7034 TS7051 TS7052 TS7053', 'A value without a type escapes every other check.'),
  strictMember('noImplicitThis', 'TS2683 TS7041', 'An untyped `this` hides a lost receiver.'),
  strictMember('strictNullChecks', 'TS2454 TS2531 TS2532 TS2533 TS2538 TS2721 TS2722 TS2790 TS18047 TS18048 TS18049', 'Reading from null or undefined throws at run time.'),
  strictMember('strictPropertyInitialization', 'TS2564', 'A property that nothing sets is undefined, whatever its type says.', { requires: nullChecks }),
  strictMember('strictFunctionTypes', 'TS2322 TS2345', 'A callback may be given arguments that it cannot handle.'),
  strictMember('strictBindCallApply', 'TS2345 TS2554', 'Arguments of `bind`, `call` and `apply` go unchecked.'),
  strictMember('strictBuiltinIteratorReturn', 'TS2322', 'The value of a finished iterator is undefined, not `any`.', { since: '5.6' }),
  strictMember('useUnknownInCatchVariables', 'TS2339 TS18046', 'Anything can be thrown, not only an Error.'),
  strictMember('alwaysStrict', 'TS1100', 'Scripts are parsed in strict mode, as modules are.', { onByDefaultSince: '6.0' }),
  typescript('forceConsistentCasingInFileNames', 'TS1149 TS1261', 'An import in the wrong case works on macOS and Windows and fails on Linux.', { onByDefaultSince: '5.0', unobservable: 'It acts only on a file system that ignores case.' }),
  typescript('noImplicitReturns', 'TS7030', 'A path that forgets to return yields undefined.'),
  typescript('noFallthroughCasesInSwitch', 'TS7029', 'A missing `break` runs the next case too.'),
  typescript('noImplicitOverride', 'TS4114 TS4115 TS4116', 'A renamed base member silently stops being overridden.'),
  typescript('noPropertyAccessFromIndexSignature', 'TS4111', 'A misspelt key looks like a declared property.'),
  typescript('noUncheckedIndexedAccess', 'TS2532 TS18048', 'An index or key may find nothing.', { ...strictest, requires: nullChecks }),
  typescript('exactOptionalPropertyTypes', 'TS2375 TS2379 TS2412', 'A property set to undefined is not a missing one.', { ...strictest, requires: nullChecks }),
  typescript('noUnusedLocals', 'TS6133 TS6138 TS6192 TS6196 TS6198 TS6199', 'An unused declaration is dead code or a forgotten step.', strictest),
  typescript('noUnusedParameters', 'TS6133 TS6198', 'An unused parameter is often a forgotten one.', strictest),
  typescript('allowUnreachableCode', 'TS7027', 'Code after a `return` or `throw` never runs.', { ...strictest, strictValue: false }),
  typescript('allowUnusedLabels', 'TS7028', 'A stray label is usually an object literal gone wrong.', { ...strictest, strictValue: false }),

  angular('strictTemplates', 'TS2339 TS2551', 'Checks embedded views and pipes, and turns on each of its members that is not set.', { onByDefaultSince: '22' }),
  templateMember('strictInputTypes', 'TS2322', 'A binding may give an input a value of the wrong type.'),
  templateMember('strictNullInputTypes', 'TS2322', 'A binding may give null to an input that does not expect it.', { requires: [...inputTypes, ...nullChecks] }),
  templateMember('strictAttributeTypes', 'TS2322', 'A plain attribute gives an input a string, whatever its type.', { requires: inputTypes }),
  templateMember('strictSafeNavigationTypes', 'TS2339', 'The result of `?.` is otherwise `any`.'),
  templateMember('strictDomLocalRefTypes', 'TS2339', 'A `#ref` to an element is otherwise `any`.'),
  templateMember('strictOutputEventTypes', 'TS2345 NG8007', "An output's `$event` is otherwise `any`."),
  templateMember('strictDomEventTypes', 'TS2345', "A DOM event's `$event` is otherwise `any`."),
  templateMember('strictContextGenerics', 'TS2339', "A generic component's type parameters are otherwise `any` in its template."),
  templateMember('strictLiteralTypes', 'TS2322', 'An object or array literal in a template is otherwise `any`.'),
  angular('strictInjectionParameters', 'NG2003 NG2016', 'A constructor parameter without a token fails at run time.'),
  angular('strictInputAccessModifiers', 'TS2341 TS2445 TS2540', 'A binding may write to a private or read-only input.', { requires: inputTypes }),
  angular('typeCheckHostBindings', 'TS2339 TS2554', 'Host bindings and listeners otherwise go unchecked.', { since: '20', onByDefaultSince: '21' }),
  angular('strictUnclaimedEventNames', 'NG8030', 'A listener for a misspelt output never fires.', { ...strictest, since: '22.2' }),
  angular('strictUnknownElements', 'NG8001', 'A matching attribute directive hides a misspelt element.', { ...strictest, since: '22.3' }),
  angular('strictNgTemplateTypes', 'NG8002', 'A binding on `<ng-template>` that no directive takes does nothing.', { ...strictest, since: '22.3' }),

  diagnostic('controlFlowPreventingContentProjection', 'NG8011', 'A block with several root nodes keeps them out of their slot.', { since: '17.1' }),
  diagnostic('deferTriggerMisconfiguration', 'NG8021', 'One `@defer` trigger makes another pointless.', { since: '21' }),
  diagnostic('interpolatedSignalNotInvoked', 'NG8109', 'The signal is shown in place of its value.', { since: '17' }),
  diagnostic('invalidBananaInBox', 'NG8101', '`([x])` listens for an event instead of binding both ways.'),
  diagnostic('missingControlFlowDirective', 'NG8103', '`*ngIf` and its kin do nothing unless imported.'),
  diagnostic('missingNgForOfLet', 'NG8105', '`*ngFor` without `let` declares no item.'),
  diagnostic('missingStructuralDirective', 'NG8116', 'A structural directive that is not imported renders nothing.', { since: '20' }),
  diagnostic('nullishCoalescingNotNullable', 'NG8102', 'The fallback after `??` is never used, or the type is wrong.', { until: '22.3', requires: ['strictTemplates', ...nullChecks] }),
  diagnostic('numericCssPropertyRequiresUnit', 'NG8119', 'The browser ignores a length without a unit.', { since: '22.3' }),
  diagnostic('optionalChainNotNullable', 'NG8107', 'The `?.` is needless, or the type is wrong.', { until: '22.3', requires: ['strictTemplates', ...nullChecks] }),
  diagnostic('skipHydrationNotStatic', 'NG8108', '`ngSkipHydration` works only as a static attribute.', { since: '20.0' }),
  diagnostic('suffixNotSupported', 'NG8106', 'A unit suffix works on style bindings only.'),
  diagnostic('textAttributeNotBinding', 'NG8104', '`class.x` and `style.x` bind only inside brackets.'),
  diagnostic('uninvokedFunctionInEventBinding', 'NG8111', 'A handler that is not called does nothing.', { since: '18.2' }),
  diagnostic('uninvokedFunctionInTextInterpolation', 'NG8117', "The function's source is shown in place of its result.", { since: '20.2', until: '22.3' }),
  diagnostic('uninvokedTrackFunction', 'NG8115', 'Every item is tracked by the same function object.', { since: '20', until: '22.3' }),
  diagnostic('unparenthesizedNullishCoalescing', 'NG8114', '`??` beside `&&` or `||` is ambiguous.', { since: '20' }),
  diagnostic('unusedLetDeclaration', 'NG8112', 'An unused `@let` is dead code.', { since: '18.2' }),
  diagnostic('unusedStandaloneImports', 'NG8113', 'An unused import hides what a component really needs.', { since: '19' }),
];
