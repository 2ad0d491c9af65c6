/**
 * A summary of an expression, with what dependency injection needs to know of it. A string is a name
 * that the file declares or imports, with any members: `RouterModule.forRoot`. `null` is a value that
 * could be anything. The summaries are plain data without positions, so they can be cached.
 */
export type Value =
  string | null | readonly Value[] | LiteralValue | ObjectValue | CallValue | Code | ClassCode;

export interface LiteralValue {
  readonly kind: 'literal';
  readonly value: string | boolean | null;
}

/** An object literal. Its spreads are a list under the key `...`. */
export interface ObjectValue {
  readonly kind: 'object';
  readonly properties: Readonly<Record<string, Value>>;
}

/** A call or a `new`. */
export interface CallValue {
  readonly kind: 'call';
  readonly callee: Value;
  readonly args: readonly Value[];
}

/** A function, or any expression that is not summarised in more detail. */
export interface Code {
  readonly kind: 'function' | 'other';
  /** The names in the code that can end up in its result, or be passed to other code. */
  readonly mentions: readonly string[];
  /** The names that the code only injects, or makes a provider's implementation. */
  readonly others?: readonly string[];
  /** What a function returns, if its body is nothing but that. */
  readonly result?: Value;
  /** What a function injects whenever it is called. */
  readonly injections?: readonly Injection[];
}

export interface Injection {
  /** The name of a token, or of a function that is called and may inject. */
  readonly token: string;
  /** The number of this injection in its file. */
  readonly site: number;
  readonly optional?: boolean;
  readonly self?: boolean;
  readonly skipSelf?: boolean;
  readonly host?: boolean;
  /** Whether the injected value is declared to be an array. */
  readonly isList?: boolean;
}

export interface ClassCode {
  readonly kind: 'class';
  /** The name of the class's Angular decorator, or `unknown` if its definition cannot be read. */
  readonly role?: string | undefined;
  /** The properties of the decorator that affect injection and the template's scope. */
  readonly metadata: Readonly<Record<string, Value>>;
  readonly base?: Value;
  /** The constructor's injections. Undefined if the constructor is inherited. */
  readonly parameters?: readonly Injection[] | undefined;
  /** The `inject` calls that run whenever the class is constructed. */
  readonly injections: readonly Injection[];
  readonly statics: Readonly<Record<string, Value>>;
  /** The names in the members and in other decorators. */
  readonly body: Code;
  /** Whether the class has a decorator that is not Angular's, which could register it anywhere. */
  readonly hasOtherDecorator?: boolean;
  readonly setsValueAccessor?: boolean;
  /** Whether the class renders a template, and has no injector that it could pass to it. */
  readonly rendersInPlace?: boolean;
  readonly template?: TemplateOutline;
  /** Whether a component reads a member of `MAT_DIALOG_DATA` whenever it is shown. */
  readonly needsDialogData?: boolean;
  /** The bindings in the template whose array the component changes in place. */
  readonly changedBindings?: readonly string[];
}

/** An element or a block, with what decides which directives and pipes are created for it. */
export interface TemplateOutline {
  /** The tag and the attributes, one on each line. It starts with `@` for a block, and is empty for the root. */
  readonly tag: string;
  readonly pipes?: readonly string[];
  readonly children?: readonly TemplateOutline[];
}

/** Where a name comes from: a source file's path or a module specifier, and its name there or `*`. */
export type ImportedName = readonly [from: string, name: string];

export interface ModuleLinks {
  readonly imports: Readonly<Record<string, ImportedName>>;
  /** The local name behind each export. */
  readonly exports: Readonly<Record<string, string>>;
  /** The modules of `export *`. */
  readonly exportsAll: readonly string[];
}

/** A call that starts an app. */
export interface Bootstrap {
  /** The root component or NgModule. */
  readonly root: Value;
  readonly config: Value;
  /** Whether a server makes the call. It adds providers of its own for each request. */
  readonly isOnServer: boolean;
}

/** The summary of one of the app's source files. */
export interface SourceSummary extends ModuleLinks {
  readonly file: string;
  readonly declarations: Readonly<Record<string, Value>>;
  /** The statements that run when the file is loaded. */
  readonly statements: Code;
  readonly bootstraps: readonly Bootstrap[];
  readonly platformProviders: readonly Value[];
  /** The top-level names that the file assigns to or adds items to. */
  readonly changedNames: readonly string[];
  /** The names of the properties that the file and its templates set on objects other than `this`. */
  readonly assignedProperties: readonly string[];
}
