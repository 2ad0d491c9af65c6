import type * as ts from 'typescript';
import type { ClassCode, Injection, Value } from '../../model/code-summary';
import { findAll, getDeclarationName, hasModifier, unwrapExpression } from '../../ngtsc/syntax';
import type { Ts } from '../../ngtsc/toolchain';
import { listConstructionCode } from '../timing/steps';
import { type InjectionFlags, isPlainData, NOTHING, type ValueReader } from './value-reader';

/** The metadata that affects injection, or which directives a template can use. */
const WANTED_METADATA =
  /^(providers|viewProviders|imports|exports|declarations|bootstrap|hostDirectives|schemas|changeDetection|selector|name|providedIn|autoProvided|factory|use(Class|Factory|Existing|Value))$/;
const PARAMETER_FLAGS: Readonly<Record<string, InjectionFlags>> = {
  Optional: { optional: true },
  Self: { self: true },
  SkipSelf: { skipSelf: true },
  Host: { host: true },
};
const DEVELOPMENT_MODE = /( && )?\(?typeof ngDevMode === 'undefined' \|\| ngDevMode\)?/;
const ROLES = ['Component', 'Directive', 'Pipe', 'NgModule', 'Service', 'Injectable'];

/** What a decorator or a compiled definition says about a class. */
type Definition = Pick<ClassCode, 'role' | 'metadata' | 'parameters' | 'hasOtherDecorator'>;

/** Summarises a class of the app. */
export function readSourceClass(reader: ValueReader, node: ts.ClassLikeDeclaration): ClassCode {
  const { ts } = reader;
  const decorators = (ts.getDecorators(node) ?? []).map(({ expression }) => expression);
  const calls = decorators.filter(ts.isCallExpression).flatMap((call) => {
    const name = reader.names.getImportedName(call.expression);
    return name ? { name, call } : [];
  });
  const others = decorators.filter((item) => !calls.some(({ call }) => call === item));
  const definition = readDefinition(reader, calls);
  const hasOwnDefinition = node.members.some((item) => /^(ɵ|__NG)/.test(getDeclarationName(item)));
  const parameters = node.members
    .filter(ts.isConstructorDeclaration)
    .find(({ body }) => body)
    ?.parameters.flatMap((item) => (definition.role ? readParameter(reader, item) : []));
  return readClass(reader, node, [...node.members, ...others], {
    ...definition,
    ...(hasOwnDefinition && { role: 'unknown' }),
    ...(others.length > 0 && { hasOtherDecorator: true }),
    parameters,
  });
}

/**
 * Summarises a class of a package, from the `ɵɵngDeclare…` calls that Angular's partial compilation
 * writes.
 *
 * @param file The class, and the statements that add static members to it.
 */
export function readCompiledClass(
  reader: ValueReader,
  node: ts.ClassLikeDeclaration,
  file: ts.SourceFile,
): ClassCode {
  const { ts } = reader;
  const calls = findAll(ts, file, ts.isCallExpression).flatMap((call) => {
    const name = /^ɵɵngDeclare(\w+)/.exec(reader.names.getImportedName(call.expression) ?? '')?.[1];
    return name && !name.startsWith('ClassMetadata') ? { name, call } : [];
  });
  const getProperty = (name: string, key: string): ts.Expression | undefined =>
    findProperty(reader, calls.find((item) => item.name === name)?.call.arguments[0], key);
  const listItems = (list: ts.Expression | undefined): ts.Expression[] =>
    list && ts.isArrayLiteralExpression(list) ? [...list.elements] : [];
  const constructor = node.members.find(ts.isConstructorDeclaration);
  const demanded = listDemandedNames(ts, constructor?.body);
  const applyDemand = (injection: Injection, holder: ts.NamedDeclaration | undefined): Injection =>
    holder && demanded.includes(getDeclarationName(holder))
      ? { ...injection, optional: false }
      : injection;
  const deps = getProperty('Factory', 'deps');
  const parameters = listItems(deps).flatMap((item, index) => {
    const [token, flags] = [findProperty(reader, item, 'token'), reader.readFlags(item)];
    const name = constructor?.parameters[index];
    return token && flags
      ? reader.readInjection(token, flags).map((injection) => applyDemand(injection, name))
      : [];
  });
  const { role, metadata } = readDefinition(reader, calls);
  // A standalone component's imports are listed as its dependencies.
  const imports = listItems(
    getProperty('Component', 'isStandalone')?.kind === ts.SyntaxKind.TrueKeyword
      ? getProperty('Component', 'dependencies')
      : undefined,
  ).map((item) => reader.read(findProperty(reader, item, 'type') ?? item));
  const isCompiledOtherwise =
    file.text.includes('__NG_ELEMENT_ID__') || (!role && /ɵ|\.decorators\b/.test(file.text));
  const code = readClass(reader, node, role ? [] : node.members, {
    role: isCompiledOtherwise ? 'unknown' : role,
    metadata: { ...metadata, ...(imports.length > 0 && { imports }) },
    parameters: deps?.kind === ts.SyntaxKind.NullKeyword ? undefined : parameters,
  });
  const injections = code.injections.map((item) => {
    const holder = reader.sites[item.site]?.parent.parent;
    return applyDemand(item, holder && ts.isPropertyDeclaration(holder) ? holder : undefined);
  });
  return { ...code, injections };
}

/**
 * Lists each `a` of `if (!a) throw` in a constructor. A library makes an injection optional in this
 * way only to throw an error of its own.
 */
function listDemandedNames(ts: Ts, code: ts.Node | undefined): string[] {
  if (!code || !ts.isIfStatement(code)) {
    return code && ts.isBlock(code)
      ? code.statements.flatMap((item) => listDemandedNames(ts, item))
      : [];
  }
  const condition = code.expression.getText().replace(DEVELOPMENT_MODE, '');
  const name = /^!(?:this\.)?(\w+)$/.exec(condition)?.[1];
  return name && /^\{\s*throw /.test(code.thenStatement.getText())
    ? [name]
    : listDemandedNames(ts, condition ? undefined : code.thenStatement);
}

function readClass(
  reader: ValueReader,
  node: ts.ClassLikeDeclaration,
  code: readonly ts.Node[],
  definition: Definition,
): ClassCode {
  const { ts } = reader;
  const base = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)
    ?.types[0];
  const statics = node.members
    .filter((member) => hasModifier(ts, member, ts.SyntaxKind.StaticKeyword))
    .filter((member) => !getDeclarationName(member).startsWith('ɵ'))
    .map((member): [string, Value] => [
      getDeclarationName(member),
      ts.isMethodDeclaration(member)
        ? reader.readFunction(member)
        : ts.isPropertyDeclaration(member) && member.initializer
          ? reader.read(member.initializer)
          : reader.readCode([member]),
    ]);
  const text = node.getSourceFile().text.slice(node.pos, node.end);
  return {
    kind: 'class',
    ...definition,
    ...(base && { base: reader.read(base.expression) }),
    injections: listConstructionCode(ts, node).flatMap((item) => reader.readInjections(item)),
    statics: Object.fromEntries(
      statics.map(([name, value]) => [name, isPlainData(value) ? NOTHING : value]),
    ),
    body: reader.readCode(code),
    ...(text.includes('createEmbeddedView(') &&
      !/injector/i.test(text) && { rendersInPlace: true }),
    ...(/\bvalueAccessor\b/.test(text) && {
      setsValueAccessor: true,
    }),
  };
}

/** Merges the arguments of a class's decorators, or of its compiled definitions. */
function readDefinition(
  reader: ValueReader,
  calls: readonly { name: string; call: ts.CallExpression }[],
): Definition {
  const { ts } = reader;
  const metadata: Record<string, Value> = {};
  let role = ROLES.find((name) => calls.some((item) => item.name === name));
  for (const argument of calls.flatMap(({ call }) => call.arguments[0] ?? [])) {
    const options = unwrapExpression(ts, argument);
    if (!ts.isObjectLiteralExpression(options) || options.properties.some(ts.isSpreadAssignment)) {
      role = 'unknown';
      metadata['imports'] = [metadata['imports'] ?? [], reader.readCode([options])];
      continue;
    }
    for (const key of options.properties.map(getDeclarationName)) {
      const value = WANTED_METADATA.test(key) ? findProperty(reader, options, key) : undefined;
      if (value) {
        metadata[key] = reader.read(value);
      }
    }
  }
  return { role, metadata };
}

function findProperty(
  { ts }: ValueReader,
  object: ts.Expression | undefined,
  key: string,
): ts.Expression | undefined {
  const properties = object && ts.isObjectLiteralExpression(object) ? object.properties : [];
  const item = properties.find((property) => getDeclarationName(property) === key);
  return item && (ts.isPropertyAssignment(item) ? item.initializer : (item.name as ts.Identifier));
}

function readParameter(reader: ValueReader, parameter: ts.ParameterDeclaration): Injection[] {
  const { ts } = reader;
  const { type } = parameter;
  // Angular takes `A | null` for `A`.
  const types = !type ? [] : ts.isUnionTypeNode(type) ? [...type.types] : [type];
  let token: ts.Node | undefined = types.find(ts.isTypeReferenceNode)?.typeName;
  let flags: InjectionFlags = {};
  for (const { expression } of ts.getDecorators(parameter) ?? []) {
    const call = ts.isCallExpression(expression) ? expression : undefined;
    const name = (call && reader.names.getImportedName(call.expression)) ?? '';
    if (name === 'Inject') {
      token = call?.arguments[0];
    } else if (name in PARAMETER_FLAGS) {
      flags = { ...flags, ...PARAMETER_FLAGS[name] };
    } else {
      return [];
    }
  }
  return token ? reader.readInjection(token, flags, type) : [];
}
