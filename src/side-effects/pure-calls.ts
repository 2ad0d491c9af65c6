/** A name as it was imported. A global has no module. */
export interface Origin {
  readonly module: string | undefined;
  /** With the members that were read from it, as in `Object.freeze`. */
  readonly name: string;
}

const GLOBAL =
  /^(Array(\.(isArray|of))?|BigInt|Boolean|Date(\.\w+)?|\w*Error|Intl\.\w+|JSON\.\w+|Map|Math\.\w+|Number(\.\w+)?|Object\.(keys|values|entries|fromEntries|create)|RegExp|Set|String(\.\w+)?|Symbol(\.for)?|Text(En|De)coder|\w+Array|URL(SearchParams)?|Weak(Map|Set)|\$localize|parse(Int|Float)|(en|de)codeURI(Component)?)$/;

/** By package, the functions and classes that only make a value, and call no argument yet. */
const IMPORTED: readonly (readonly [RegExp, RegExp])[] = [
  [/^@angular\/animations$/, /./],
  [/^@angular\//, /^(provide[A-Z]\w*|with[A-Z]\w*|\w+Module\.(forRoot|forChild|with\w+))$/],
  [
    /^@angular\/core$/,
    /^(InjectionToken|EventEmitter|HostAttributeToken|computed|forwardRef|importProvidersFrom|isDevMode|linkedSignal|makeEnvironmentProviders|makeStateKey|mergeApplicationConfig|signal)$/,
  ],
  [/^@angular\/common\/http$/, /^Http(Context|ContextToken|Headers|Params)$/],
  [/^@angular\/forms$/, /^Validators\.\w+$/],
  [/^@angular\/router$/, /^mapTo\w+$/],
  [
    /^rxjs(\/operators)?$/,
    /^((Async|Behavior|Replay)?Subject|Observable|catchError|defer|distinctUntilChanged|filter|from|map|of|pipe|switchMap|take|tap)$/,
  ],
  [
    /^@ngrx\/store$/,
    /^(create(Action|ActionGroup|FeatureSelector|Reducer|Selector)|emptyProps|on|props|provideStore|provideState)$/,
  ],
];

/** Whether calling or constructing this has no effect beyond the value that it gives. */
export function isPureCallee({ module, name }: Origin): boolean {
  return module === undefined
    ? GLOBAL.test(name)
    : IMPORTED.some(([modules, names]) => modules.test(module) && names.test(name));
}
