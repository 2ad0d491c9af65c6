import type * as TypeScript from 'typescript';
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

/** A name that the component must import, in its file and in its `imports`. */
export interface NeededImport {
  readonly name: string;
  /** A package, or the absolute path of a source file. */
  readonly from: string;
}

export interface Fix {
  /** Whether it changes types only. `--fix` applies these, if the emitted JavaScript bears it out. */
  readonly isSafe: boolean;
  readonly edits: readonly TextEdit[];
  readonly imports?: readonly NeededImport[];
  /** Declarations to add to the component's class. */
  readonly members?: readonly string[];
  /** The name whose type the fix changes. It helps to trace new errors in other files to it. */
  readonly subject?: string;
}

export interface Report {
  readonly at: Span | TypeScript.Node;
  readonly message: string;
  readonly fix?: Fix | undefined;
  /** Whether the code probably misbehaves at run time. The message then says how. */
  readonly isLikelyBug?: boolean;
  /** Other places in the same text that help to explain it. */
  readonly related?: readonly { readonly at: Span; readonly message: string }[];
}

export interface Directive {
  readonly name: string;
  readonly selector: string;
  readonly declaration: TypeScript.ClassDeclaration;
  readonly isComponent: boolean;
  /** From public name to property name, inherited ones included. */
  readonly inputs: ReadonlyMap<string, string>;
  readonly outputs: ReadonlyMap<string, string>;
  /** The `select` of each of a component's `<ng-content>`. */
  readonly slots: readonly string[];
  /** Before Angular 17.1, the compiler does not tell a component's slots. */
  readonly hasUnknownSlots: boolean;
  readonly hasContextGuard: boolean;
  /** Whether it has `hostDirectives`, which may add inputs and outputs. */
  readonly hasHostDirectives: boolean;
}

/** A directive that the app or one of its packages declares. */
export interface KnownDirective extends NeededImport {
  readonly selector: string;
  /** Whether `name` itself can stand in `imports`. */
  readonly isImportable: boolean;
}

/** What checks of other files may know of a file. Plain data, so that it can be cached. */
export interface FileFacts {
  /** Those with an attribute in their selector. */
  readonly directives: readonly KnownDirective[];
  readonly importsRouter: boolean;
  readonly routes: RouteLists;
  /** Whether it can change the routes, or how URLs are read, at run time. */
  readonly changesRoutes: boolean;
  /** Whether it has the router set the inputs of routed components. */
  readonly bindsRoutedInputs: boolean;
  /** The classes of the app that its classes extend, as `file#name`. */
  readonly bases: readonly string[];
}

export interface Route {
  readonly path: string;
  readonly isPage: boolean;
  readonly children: readonly RouteItem[];
  /** Its component, as `file#name`. */
  readonly component?: string | undefined;
  /** The keys of its `data` and `resolve`. A `*` stands for those that cannot be seen. */
  readonly keys?: readonly string[];
  /** Whether it is a `**` that only says that there is no such page. */
  readonly isNotFound?: boolean;
}

/** A route, or the name of a list of them. */
export type RouteItem = string | Route;
export type RouteLists = Readonly<Record<string, readonly RouteItem[]>>;

export interface SourceContext {
  /** The workspace's own TypeScript. */
  readonly ts: typeof TypeScript;
  readonly checker: TypeScript.TypeChecker;
  readonly hasNullChecks: boolean;
  textOf(span: Span): string;
  /** What Angular knows of a class that is a directive or a component. */
  directiveOf(declaration: TypeScript.ClassDeclaration): Directive | undefined;
  /** Whether a class of the app extends this one. */
  isExtended(declaration: TypeScript.ClassDeclaration): boolean;
  /** Whether all routes are known, and none takes a path that is, or starts with, these segments. */
  lacksRoute(segments: readonly string[], isPrefix: boolean): boolean;
  /** Whether some route shows a component, binds its inputs and has no value for this one. */
  routeOmits(component: TypeScript.ClassDeclaration, input: string): boolean;
  /** The text of a declaration in any file. The cache notes that the check has read it. */
  sourceOf(declaration: TypeScript.Node): string;
  report(report: Report): void;
}

/** What the compiler makes of templates once their contexts have types. */
export interface Retyped {
  /** The errors that appear, each with the template in which it does. */
  readonly errors: readonly (Span & { readonly message: string; readonly template: Element })[];
  /** A variable's type as the component's file could write it, or `undefined` where it is `any`. */
  typeOf(variable: Attribute): string | undefined;
}

/** A place that renders an `ng-template`, and the context that it passes. */
export interface Rendering {
  readonly outlet: Element;
  readonly context: Expression | undefined;
  /** Whether `context` is a table's data source, whose rows are passed one by one. */
  readonly isRows?: boolean;
}

export type Renderings = ReadonlyMap<Element, readonly Rendering[]>;

export interface TemplateContext extends SourceContext {
  readonly component: TypeScript.ClassDeclaration;
  /** The top-level nodes. */
  readonly roots: readonly Content[];
  /** Whether any of the app's files imports the router. */
  readonly hasRouter: boolean;
  /** Whether a route is known to show this path. A segment that is `undefined` is any value. */
  isRoute(segments: readonly (string | undefined)[]): boolean;
  /** `undefined` where the compiler does not check the node, as in basic mode. */
  typeOf(node: Expression | Attribute): TypeScript.Type | undefined;
  /** The member that a read names, or the class of a pipe. */
  symbolOf(node: Expression): TypeScript.Symbol | undefined;
  /** The signature that a call or a pipe resolves to. */
  signatureOf(node: Expression): TypeScript.Signature | undefined;
  /** The reference or variable that a name stands for. A member of the component has none. */
  declarationOf(node: Read): Attribute | undefined;
  /** The reads of a reference or variable. */
  usesOf(declaration: Attribute): readonly Read[];
  /** The directives that Angular applies to an element. */
  directivesOf(element: Element): readonly Directive[];
  /** The known directives whose selectors match an element through this attribute. */
  candidatesFor(attribute: Attribute): readonly KnownDirective[];
  /** Type-checks templates as if their contexts had the types of what is passed to them. */
  retype(renderings: Renderings, then: (result: Retyped) => void): void;
}

/** Each template and each source file is walked once, parents first, for all checks. */
export interface Visitor {
  template?(context: TemplateContext): void;
  element?(node: Element, context: TemplateContext): void;
  attribute?(node: Attribute, context: TemplateContext): void;
  block?(node: Block, context: TemplateContext): void;
  text?(node: Text, context: TemplateContext): void;
  expression?(node: Expression, context: TemplateContext): void;
  /** Each directive and component of the app. */
  directive?(directive: Directive, context: SourceContext): void;
  /** Each node of the app's TypeScript. */
  source?(node: TypeScript.Node, context: SourceContext): void;
}

/**
 * `correctness` checks are errors in every preset, and `escapes` in `strictest`. A `config` check
 * stays a warning, and an `opt-in` one runs only where it is named.
 */
export type CheckGroup = 'correctness' | 'escapes' | 'config' | 'opt-in';

export interface CheckInfo {
  readonly name: string;
  readonly group: CheckGroup;
}

export interface Check {
  /** In camel case. A plugin's checks are reported as `plugin/name`. */
  readonly name: string;
  readonly docs: {
    /** One line that says what it finds. */
    readonly description: string;
    /** The default is `correctness`, which runs as a warning where it is not named. */
    readonly group?: CheckGroup;
  };
  /**
   * Says that the check reads only the file that it visits and the declarations that this file
   * imports. Without it, any edit makes the cache check every file again.
   */
  readonly isLocal?: boolean;
  /** The codes of findings that say the same. Where one of them overlaps, this check is silent. */
  readonly yieldsTo?: readonly string[];
  /** What it will pass to `retype`. Named ahead, that is checked with the rest of the program. */
  readonly retypes?: (context: TemplateContext) => Renderings;
  readonly visitor: Visitor;
}

/** A check that runs. */
export interface ActiveCheck {
  /** Its name, after that of its plugin. */
  readonly code: string;
  readonly check: Check;
  readonly severity: Severity;
}

/** The default export of a module in `ngStrictOptions.plugins`. */
export interface Plugin {
  readonly name: string;
  readonly checks: readonly Check[];
}

/** Declares a check, and gives its visitor its types. */
export function defineCheck(check: Check): Check {
  return check;
}
