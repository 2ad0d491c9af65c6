import type * as TypeScript from 'typescript';
import type { SourceSummary } from './code-summary';
import type { Severity } from './finding';
import type {
  Attribute,
  Block,
  Content,
  Element,
  Expression,
  Read,
  Span,
  Text,
} from './template-nodes';

/** Replaces a span of the checked text. In an inline template, `text` is escaped for you. */
export interface TextEdit extends Span {
  readonly text: string;
}

/** A name that the component must import, both in its file and in its `imports` array. */
export interface NeededImport {
  readonly name: string;
  /** A package name, or the absolute path of a source file. */
  readonly from: string;
}

/** The edits that a check proposes for one of its reports. */
export interface Fix {
  /**
   * Whether the fix changes types only. `--fix` applies a safe fix if the emitted JavaScript
   * confirms that.
   */
  readonly isSafe: boolean;
  readonly edits: readonly TextEdit[];
  readonly imports?: readonly NeededImport[];
  /** Declarations to add to the component's class. */
  readonly members?: readonly string[];
  /**
   * The name whose type the fix changes. It helps to trace new errors in other files to the fix.
   */
  readonly subject?: string;
}

/** A problem as a check reports it. Each report becomes a `Finding`. */
export interface Report {
  readonly at: Span | TypeScript.Node;
  readonly message: string;
  readonly fix?: Fix | undefined;
  /** Whether the code probably misbehaves at run time. The message then says how. */
  readonly isLikelyBug?: boolean;
  /** The declaration whose type makes the reported code necessary. `--causes` ranks these. */
  readonly cause?: { readonly declaration: TypeScript.Node; readonly problem: string } | undefined;
  /** Other places in the same text that help to explain the problem. */
  readonly related?: readonly { readonly at: Span; readonly message: string }[];
}

/** What the Angular compiler knows about a directive or a component. */
export interface Directive {
  readonly name: string;
  readonly selector: string;
  readonly declaration: TypeScript.ClassDeclaration;
  readonly isComponent: boolean;
  /** A map from each input's public name to its property name. It includes inherited inputs. */
  readonly inputs: ReadonlyMap<string, string>;
  readonly outputs: ReadonlyMap<string, string>;
  /** The `select` attribute of each `<ng-content>` in a component's template. */
  readonly slots: readonly string[];
  /** Whether the slots are unknown. Before Angular 17.1, the compiler does not expose them. */
  readonly hasUnknownSlots: boolean;
  readonly hasContextGuard: boolean;
  /** Whether the directive has `hostDirectives`, which may add inputs and outputs. */
  readonly hasHostDirectives: boolean;
}

/** A directive that the app or one of its packages declares. */
export interface KnownDirective extends NeededImport {
  readonly selector: string;
  /** Whether `name` itself can be listed in `imports`. If not, its NgModule must be imported. */
  readonly isImportable: boolean;
}

/** The facts about a file that checks of other files can use. Plain data, so it can be cached. */
export interface FileFacts {
  /** The directives that have an attribute in their selector. */
  readonly directives: readonly KnownDirective[];
  readonly importsRouter: boolean;
  readonly routes: RouteLists;
  /** Whether the file can change the routes, or how URLs are parsed, at run time. */
  readonly changesRoutes: boolean;
  /** Whether the file makes the router set the inputs of routed components. */
  readonly bindsRoutedInputs: boolean;
  /** The app's classes that the classes in this file extend, each as `file#name`. */
  readonly bases: readonly string[];
  /** The names of the DOM events that the file creates. `*` stands for names that are not known. */
  readonly events: readonly string[];
  /** What the model of the app's injectors is built from. Libraries and specs have none. */
  readonly summary?: SourceSummary | undefined;
  /** The exception that kept the facts from being read. It fails every run of the checks. */
  readonly failure?: { readonly file: string; readonly description: string };
}

export interface Route {
  readonly path: string;
  /** Whether the route has a `component`, `loadComponent` or `redirectTo`. */
  readonly isPage: boolean;
  readonly children: readonly RouteItem[];
  /** The route's component, as `file#name`. */
  readonly component?: string | undefined;
  /** The keys of the route's `data`, `resolve` and `resources`. `*` stands for keys that are not known. */
  readonly keys?: readonly string[];
  /** Whether this is a `**` route that only leads to a "not found" page. */
  readonly isNotFound?: boolean;
  /** The file of a route whose `redirectTo` is constant, and that value, as `file#value`. */
  readonly redirect?: string | undefined;
  /** Whether the route names an outlet that is, or may be, the primary one. */
  readonly hasOutlet?: boolean;
}

/**
 * A segment of a path, or a value that is not constant. Such a value is one segment unless it may
 * contain slashes.
 */
export type PathSegment = string | { readonly mayHaveSlashes: boolean };

/** A route, or the name of a list of routes. */
export type RouteItem = string | Route;
export type RouteLists = Readonly<Record<string, readonly RouteItem[]>>;

/** What a check can use while it visits TypeScript code. */
export interface SourceContext {
  /** The workspace's own TypeScript. */
  readonly ts: typeof TypeScript;
  readonly checker: TypeScript.TypeChecker;
  readonly hasNullChecks: boolean;
  textOf(span: Span): string;
  /** Returns Angular's metadata for a class, if the class is a directive or a component. */
  directiveOf(declaration: TypeScript.ClassDeclaration): Directive | undefined;
  /** Whether any class in the app extends the given class. */
  isExtended(declaration: TypeScript.ClassDeclaration): boolean;
  /**
   * Whether all routes are known and none matches the path made of `segments`. With `isPrefix`, no
   * route may match a longer path that starts with `segments` either. A `**` route for a "not found"
   * page counts as a match, unless the path is a misspelling of another route's path.
   */
  lacksRoute(segments: readonly PathSegment[], isPrefix: boolean): boolean;
  /** Whether the router binds inputs, and some route to `component` has no value for `input`. */
  routeOmits(component: TypeScript.ClassDeclaration, input: string): boolean;
  /** Whether the app's own code may create a DOM event of this name. */
  dispatchesEvent(name: string): boolean;
  /** Returns the text of a declaration in any file. */
  sourceOf(declaration: TypeScript.Node): string;
  report(report: Report): void;
}

/** The result of type-checking `ng-template` elements with typed contexts. */
export interface Retyped {
  /** The errors that the typed contexts reveal, each with the `ng-template` that contains it. */
  readonly errors: readonly (Span & { readonly message: string; readonly template: Element })[];
  /** Returns a variable's type as the component's file could write it, or `undefined` for `any`. */
  typeOf(variable: Attribute): string | undefined;
}

/** A place that renders an `ng-template`, and the context that it passes. */
export interface Rendering {
  readonly outlet: Element;
  readonly context: Expression | undefined;
  /** Whether `context` is a table's data source, whose rows are passed one by one. */
  readonly isRows?: boolean;
}

/** A map from each `ng-template` to the places that render it. */
export type Renderings = ReadonlyMap<Element, readonly Rendering[]>;

/** What a check can use while it visits a template or a directive's host bindings. */
export interface TemplateContext extends SourceContext {
  readonly component: TypeScript.ClassDeclaration;
  /** The top-level nodes. */
  readonly roots: readonly Content[];
  /** Whether any of the app's files imports the router. */
  readonly hasRouter: boolean;
  /** Whether a route is known to show this path. An `undefined` segment stands for any value. */
  isRoute(segments: readonly (string | undefined)[]): boolean;
  /** Returns a node's type, or `undefined` if the compiler does not check it, as in basic mode. */
  typeOf(node: Expression | Attribute): TypeScript.Type | undefined;
  /** Returns the symbol of the member that a read refers to, or of a pipe's class. */
  symbolOf(node: Expression): TypeScript.Symbol | undefined;
  /** Returns the signature that a call or a pipe resolves to. */
  signatureOf(node: Expression): TypeScript.Signature | undefined;
  /**
   * Returns the template reference or variable that a read refers to, or `undefined` for a member
   * of the component.
   */
  declarationOf(node: Read): Attribute | undefined;
  /** Returns the reads of a template reference or variable. */
  usesOf(declaration: Attribute): readonly Read[];
  /** Returns the directives that Angular applies to an element. */
  directivesOf(element: Element): readonly Directive[];
  /** Returns the known directives whose selectors match the element because of this attribute. */
  candidatesFor(attribute: Attribute): readonly KnownDirective[];
  /** Whether Angular's DOM schema knows an attribute or an event of this name on its element. */
  isNative(attribute: Attribute): boolean;
  /** Type-checks templates as if their contexts had the types of what is passed to them. */
  retype(renderings: Renderings, then: (result: Retyped) => void): void;
}

/**
 * The hooks of a check. Each template and source file is walked once for all checks, parents first.
 */
export interface Visitor {
  template?(context: TemplateContext): void;
  element?(node: Element, context: TemplateContext): void;
  attribute?(node: Attribute, context: TemplateContext): void;
  block?(node: Block, context: TemplateContext): void;
  text?(node: Text, context: TemplateContext): void;
  expression?(node: Expression, context: TemplateContext): void;
  /** Visits each directive and component of the app. */
  directive?(directive: Directive, context: SourceContext): void;
  /** Visits each node of the app's TypeScript. */
  source?(node: TypeScript.Node, context: SourceContext): void;
}

/**
 * The group that sets a check's severity. `correctness` checks are errors in every preset, and
 * `escapes` checks are errors in `strictest`. A `config` check stays a warning. An `opt-in` check
 * runs only if the tsconfig names it.
 */
export type CheckGroup = 'correctness' | 'escapes' | 'config' | 'opt-in';

export interface CheckInfo {
  readonly name: string;
  readonly group: CheckGroup;
}

export interface Check {
  /** The check's name, in camel case. A plugin's checks are reported as `plugin/name`. */
  readonly name: string;
  readonly docs: {
    /** One line that says what the check finds. */
    readonly description: string;
    /**
     * The default is `correctness`. Such a check runs as a warning unless the tsconfig names it.
     */
    readonly group?: CheckGroup;
  };
  /**
   * Whether the check reads only the file that it visits and the declarations that this file
   * imports. Without this flag, any edit makes the cache check every file again.
   */
  readonly isLocal?: boolean;
  /**
   * The codes of other findings that report the same problem. This check's finding is dropped if it
   * overlaps a finding with one of these codes.
   */
  readonly yieldsTo?: readonly string[];
  /**
   * Returns the renderings that the check will pass to `retype`. Declaring them in advance lets the
   * compiler check them together with the rest of the program.
   */
  readonly retypes?: (context: TemplateContext) => Renderings;
  readonly visitor: Visitor;
}

/** A check that is turned on, with its severity. */
export interface ActiveCheck {
  /** The code of the check's findings: its name, or `plugin/name` for a plugin's check. */
  readonly code: string;
  readonly check: Check;
  readonly severity: Severity;
}

/** The default export of a module in `ngStrictOptions.plugins`. */
export interface Plugin {
  readonly name: string;
  readonly checks: readonly Check[];
}

/**
 * Declares a check. It returns its argument, and exists so that the visitor's types are inferred.
 */
export function defineCheck(check: Check): Check {
  return check;
}
