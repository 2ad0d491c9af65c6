import type * as ts from 'typescript';
import type { Code, Injection, Value } from '../../model/code-summary';
import { getDeclarationName, listDeclaredNames, unwrapExpression } from '../../ngtsc/syntax';
import type { Ts } from '../../ngtsc/toolchain';
import { listSteps } from '../timing/steps';
import { type FileNames, getOnlyResult, isType } from './file-names';

export const NOTHING: Code = { kind: 'other', mentions: [] };

/** The keys of a provider or a route whose values Angular injects, or calls so that they can. */
export const INJECTED_KEY =
  /^(deps|useExisting|resolve|can(Activate|ActivateChild|Deactivate|Match|Load))$/;
/** The keys that name the implementation of a provider, which does not become a token by that. */
export const IMPLEMENTATION_KEY = /^use(Class|Factory)$/;
/** Longer strings are not the paths, selectors or names that a summary needs. */
const MAX_TEXT_LENGTH = 1000;

export type InjectionFlags = Omit<Injection, 'token' | 'site'>;

/** Summarises the expressions of one module, from their syntax alone. */
export class ValueReader {
  /** The token of each injection that has been read, by the number of its site. */
  readonly sites: ts.Node[] = [];
  /** The functions that are being summarised. Their parameters are covered by their calls. */
  private readonly openFunctions = new Set<ts.Node>();

  constructor(
    readonly ts: Ts,
    readonly names: FileNames,
    /** What a global or a local variable stands for. A package takes no provider from a global. */
    private readonly unknown: Value = null,
  ) {}

  read(expression: ts.Expression): Value {
    const { ts } = this;
    const node = unwrapExpression(ts, expression);
    const start = this.findStart(node);
    const scope = ts.isIdentifier(start) ? this.findLocalScope(start) : undefined;
    if (scope) {
      return this.openFunctions.has(scope) ? NOTHING : this.unknown;
    }
    const name = this.names.read(node);
    if (name !== undefined) {
      return name;
    }
    if (ts.isStringLiteralLike(node)) {
      return node.text.length > MAX_TEXT_LENGTH ? NOTHING : { kind: 'literal', value: node.text };
    }
    if (node.kind === ts.SyntaxKind.TrueKeyword || node.kind === ts.SyntaxKind.FalseKeyword) {
      return { kind: 'literal', value: node.kind === ts.SyntaxKind.TrueKeyword };
    }
    if (ts.isIdentifier(start) || start.kind === ts.SyntaxKind.ThisKeyword) {
      return ts.isIdentifier(node) && node.text === 'undefined' ? NOTHING : this.unknown;
    }
    if (node.kind === ts.SyntaxKind.NullKeyword) {
      return { kind: 'literal', value: null };
    }
    if (ts.isArrayLiteralExpression(node)) {
      return node.elements.map((item) => this.read(item)).filter((item) => !isPlainData(item));
    }
    if (ts.isSpreadElement(node)) {
      return this.read(node.expression);
    }
    if (ts.isObjectLiteralExpression(node)) {
      return this.readObject(node);
    }
    if (ts.isFunctionLike(node)) {
      return this.readFunction(node);
    }
    const isNamedCall = ts.isCallOrNewExpression(node) && this.names.read(node.expression);
    return isNamedCall
      ? {
          kind: 'call',
          callee: this.read(node.expression),
          args: (node.arguments ?? []).map((item: ts.Expression) => this.read(item)),
        }
      : this.readOther(node);
  }

  readFunction(node: ts.SignatureDeclaration): Code {
    const result = getOnlyResult(this.ts, node);
    const injections = this.readInjections((node as ts.FunctionLikeDeclaration).body);
    this.openFunctions.add(node);
    const value = result ? this.read(result) : NOTHING;
    this.openFunctions.delete(node);
    return {
      ...this.readCode([node]),
      kind: 'function',
      ...(!isPlainData(value) && { result: value }),
      ...(injections.length > 0 && { injections }),
    };
  }

  /** Lists the top-level names in some code. A local name that hides one of them counts too. */
  readCode(nodes: readonly ts.Node[]): Code {
    const { ts, names } = this;
    const [mentions, others] = [new Set<string>(), new Set<string>()];
    const visit = (node: ts.Node, found: Set<string>): void => {
      if ((ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) || isType(ts, node)) {
        return;
      }
      const name = names.read(node);
      if (name !== undefined) {
        found.add(name);
        return;
      }
      const own = ts.isShorthandPropertyAssignment(node)
        ? undefined
        : (node as ts.NamedDeclaration);
      const lookedUp = this.findLookedUpValue(node);
      ts.forEachChild(node, (child) => {
        if (child !== own?.name || !ts.isIdentifier(child)) {
          const isPlain = !ts.isFunctionLike(node) && !ts.isObjectLiteralExpression(node);
          visit(child, child === lookedUp ? others : isPlain ? found : mentions);
        }
      });
    };
    nodes.forEach((node) => visit(node, mentions));
    return {
      kind: 'other',
      mentions: [...mentions],
      ...(others.size > 0 && { others: [...others] }),
    };
  }

  /** Lists the `inject` calls that some code always makes, and the functions that it always calls. */
  readInjections(code: ts.Node | undefined): Injection[] {
    const { ts, names } = this;
    return listSteps(ts, code).flatMap(({ node, isCertain, isAfterAwait }) => {
      if (!isCertain || isAfterAwait || !ts.isCallExpression(node)) {
        return [];
      }
      const [token, options] = node.arguments;
      const called = names.getImportedName(node.expression);
      const flags = called === 'inject' ? this.readFlags(options) : undefined;
      return token && flags
        ? this.readInjection(token, flags, node.typeArguments?.[0])
        : called === undefined && ts.isIdentifier(node.expression)
          ? this.readInjection(node.expression, {})
          : [];
    });
  }

  readInjection(node: ts.Node, flags: InjectionFlags, type?: ts.TypeNode): Injection[] {
    const start = this.findStart(node as ts.Expression);
    const isLocal = this.ts.isIdentifier(start) && this.findLocalScope(start) !== undefined;
    const token = isLocal ? undefined : this.names.read(node);
    const isList = type && this.ts.isArrayTypeNode(type);
    return token === undefined
      ? []
      : [{ token, site: this.sites.push(node) - 1, ...flags, ...(isList && { isList }) }];
  }

  /** Reads the options of an injection. Returns undefined if they are not written out. */
  readFlags(options: ts.Expression | undefined): InjectionFlags | undefined {
    const { ts } = this;
    if (!options || !ts.isObjectLiteralExpression(options)) {
      return options ? undefined : {};
    }
    const flags: Record<string, boolean> = {};
    for (const item of options.properties) {
      const kind = ts.isPropertyAssignment(item) ? item.initializer.kind : undefined;
      const key = getDeclarationName(item);
      if (kind === ts.SyntaxKind.TrueKeyword) {
        flags[key] = true;
      } else if (kind !== ts.SyntaxKind.FalseKeyword && key !== 'token') {
        return undefined;
      }
    }
    return flags;
  }

  private readObject(node: ts.ObjectLiteralExpression): Value {
    const { ts } = this;
    const spreads = node.properties.filter(ts.isSpreadAssignment);
    const entries = node.properties.flatMap((item, index): [string, Value][] => {
      const key = getDeclarationName(item) || `[${index}]`;
      if (ts.isSpreadAssignment(item) || ts.isFunctionLike(item)) {
        return ts.isFunctionLike(item) ? [[key, this.readFunction(item)]] : [];
      }
      const value = ts.isPropertyAssignment(item) ? item.initializer : item.name;
      return [[key, INJECTED_KEY.test(key) ? this.readInjectedList(value) : this.read(value)]];
    });
    if (spreads.length > 0) {
      entries.push(['...', spreads.map(({ expression }) => this.read(expression))]);
    }
    return entries.every(([, value]) => isPlainData(value))
      ? NOTHING
      : { kind: 'object', properties: Object.fromEntries(entries) };
  }

  /** Reads a list or a record of tokens and guards as one function that injects them all. */
  private readInjectedList(node: ts.Expression): Code {
    const { ts } = this;
    const items = ts.isArrayLiteralExpression(node)
      ? node.elements
      : ts.isObjectLiteralExpression(node)
        ? node.properties.filter(ts.isPropertyAssignment).map(({ initializer }) => initializer)
        : [node];
    const injections = [...items].flatMap((item) =>
      ts.isArrowFunction(item) ? this.readInjections(item.body) : this.readInjection(item, {}),
    );
    const { mentions, others = [] } = this.readCode([node]);
    const isInjected = (name: string): boolean => injections.some(({ token }) => token === name);
    return {
      kind: 'function',
      mentions: mentions.filter((name) => !isInjected(name)),
      others: [...others, ...mentions.filter(isInjected)],
      injections,
    };
  }

  /** Reads an expression whose value is made from its parts in a way that is not followed. */
  private readOther(node: ts.Expression): Value {
    const { ts } = this;
    let hasUnknownPart = false;
    const visit = (part: ts.Node): void => {
      if (ts.isConditionalExpression(part)) {
        [part.whenTrue, part.whenFalse].forEach(visit);
      } else if (ts.isIdentifier(part)) {
        hasUnknownPart ||= this.read(part) === null && !/^(Object|Array)$/.test(part.text);
      } else if (ts.isPropertyAccessExpression(part)) {
        visit(part.expression);
      } else if (
        !ts.isFunctionLike(part) &&
        !ts.isObjectLiteralExpression(part) &&
        !ts.isTypeNode(part)
      ) {
        ts.forEachChild(part, visit);
      }
    };
    visit(node);
    const code = this.readCode([node]);
    return (hasUnknownPart as boolean) ? [code, null] : code;
  }

  /** Returns the child of a node that is only looked up or implemented, and not passed on. */
  private findLookedUpValue(node: ts.Node): ts.Node | undefined {
    const { ts, names } = this;
    if (ts.isPropertyAssignment(node)) {
      const key = getDeclarationName(node);
      return INJECTED_KEY.test(key) || IMPLEMENTATION_KEY.test(key) ? node.initializer : undefined;
    }
    const isLookUp =
      ts.isCallExpression(node) &&
      (/^[iI]nject$/.test(names.getImportedName(node.expression) ?? '') ||
        this.isBootstrapCall(node));
    return isLookUp ? node.arguments[0] : undefined;
  }

  isBootstrapCall({ expression }: ts.CallExpression): boolean {
    return (
      (this.ts.isPropertyAccessExpression(expression) &&
        expression.name.text === 'bootstrapModule') ||
      this.names.getImportedName(expression, '@angular/platform-browser') === 'bootstrapApplication'
    );
  }

  /** Returns the `a` of `a.b.c`. */
  private findStart(node: ts.Expression): ts.Expression {
    const inner = unwrapExpression(this.ts, node);
    return this.ts.isPropertyAccessExpression(inner) ? this.findStart(inner.expression) : inner;
  }

  /** Finds the function or the block that declares a name, unless that is the file. */
  private findLocalScope(name: ts.Identifier): ts.Node | undefined {
    const { ts } = this;
    return ts.findAncestor(name, (node) => {
      const declarations = ts.isFunctionLike(node)
        ? node.parameters
        : ts.isBlock(node)
          ? node.statements
          : [];
      return declarations.some((item) => listDeclaredNames(ts, item).includes(name.text));
    });
  }
}

/** Whether a value has no name and nothing unknown in it, so that it cannot be or hold a provider. */
export function isPlainData(value: Value): boolean {
  if (value === null || typeof value === 'string') {
    return false;
  }
  return 'kind' in value
    ? value.kind === 'literal' ||
        ((value.kind === 'other' || value.kind === 'function') &&
          value.mentions.length === 0 &&
          !value.others?.length &&
          value.result === undefined)
    : value.length === 0;
}
