import type { Location } from '../model/finding';
import { isInNodeModules } from '../util/files/paths';
import { nodeAt, parseJsonTree, positionAt, propertyNode } from '../util/json/parse';
import { isObject, objectAt, valueAt } from '../util/json/value';
import { didYouMean } from '../util/words';
import { ANGULAR_OPTIONS, optionStatus } from './angular-options';
import { cancelledSettings, type Remark } from './cancelled';
import { FLAGS } from './catalogue';
import type { TsConfigChain, TsConfigFile } from './tsconfig-chain';
import type { Versions } from './versions';

/** What the audit needs to know of the installed compilers and checks. */
export interface AuditContext {
  readonly versions: Versions;
  readonly typescriptOptions: readonly string[];
  readonly checkNames: readonly string[];
  /** Whether a name occurs in Angular's compiler. It may then be an option newer than our table. */
  isInCompiler(name: string): boolean;
}

const ANGULAR = 'angularCompilerOptions';
const DIAGNOSTICS = FLAGS.filter(({ section }) => section === 'extendedDiagnostics').map(
  ({ name }) => name,
);
const SECTIONS = ['compilerOptions', ANGULAR, 'ngStrictOptions'];

/** Finds the settings of a tsconfig chain that are silently ignored, each located at its key. */
export function auditConfig(
  chain: TsConfigChain,
  context: AuditContext,
): (Location & { message: string })[] {
  return [
    ...chain.flatMap((file) => ignoredKeys(file, context)),
    ...cancelledSettings(chain, context.versions),
  ]
    .filter(({ file }) => !isInNodeModules(file.path))
    .map(({ file, keys, message }) => ({ ...locationOfKey(file, keys), message }));
}

function ignoredKeys(file: TsConfigFile, context: AuditContext): Remark[] {
  const judge = (section: string[], problemOf: (key: string) => string | undefined): Remark[] =>
    Object.keys(objectAt(file.json, ...section)).flatMap((key) => {
      // People use keys such as "//" as comments.
      const problem = /^[a-z]/i.test(key) ? problemOf(key) : undefined;
      return problem ? { file, keys: [...section, key], message: `'${key}' ${problem}` } : [];
    });
  const unknown = (key: string, what: string, known: readonly string[]): string | undefined =>
    known.includes(key)
      ? undefined
      : (misplaced(key, context) ?? `is not ${what}.${didYouMean(key, known)}`);
  return [
    ...judge([], (key) => {
      // Tools such as ts-node keep sections of their own here.
      const hint = SECTIONS.includes(key) ? '' : didYouMean(key, SECTIONS);
      return hint ? `is not a section of a tsconfig.${hint}` : misplaced(key, context);
    }),
    ...judge([ANGULAR], (key) => angularOptionProblem(key, file, context)),
    ...judge([ANGULAR, 'extendedDiagnostics'], (key) =>
      unknown(key, 'a key of "extendedDiagnostics"', ['checks', 'defaultCategory']),
    ),
    ...judge(['ngStrictOptions'], (key) =>
      unknown(key, 'a key of "ngStrictOptions"', ['checks', 'plugins']),
    ),
    ...judge(['ngStrictOptions', 'checks'], (key) =>
      unknown(key, 'a check of this ng-strict or of its plugins', context.checkNames),
    ),
  ];
}

function angularOptionProblem(
  key: string,
  file: TsConfigFile,
  context: AuditContext,
): string | undefined {
  const { angular } = context.versions;
  const value = valueAt(file.json, ANGULAR, key);
  if (key === 'extendedDiagnostics' && !isObject(value)) {
    return `is ${JSON.stringify(value)} and not an object, so each diagnostic falls back to a warning, whatever a base file says. To turn them off, write { "defaultCategory": "suppress" }.`;
  }
  const range = ANGULAR_OPTIONS.get(key);
  if (range) {
    const status = optionStatus(range, angular);
    const successor =
      key === 'fullTemplateTypeCheck' && value ? ' "strictTemplates" took its place.' : '';
    return {
      read: undefined,
      obsolete: `is no longer read by Angular ${angular}. Remove it.${successor}`,
      'too new': `needs Angular ${range.since ?? ''}, and ${angular} is installed.`,
    }[status];
  }
  const current = [...ANGULAR_OPTIONS]
    .filter(([, item]) => optionStatus(item, angular) === 'read')
    .map(([name]) => name);
  const hint = didYouMean(key, current);
  return (
    misplaced(key, context) ??
    (context.isInCompiler(key) ? undefined : `is not an option of Angular ${angular}.${hint}`)
  );
}

/** Returns a message if a key is a known option or check that belongs in another section. */
function misplaced(
  key: string,
  { typescriptOptions, checkNames }: AuditContext,
): string | undefined {
  const homes: [boolean, string][] = [
    [DIAGNOSTICS.includes(key), `${ANGULAR}.extendedDiagnostics.checks`],
    [key === 'defaultCategory', `${ANGULAR}.extendedDiagnostics`],
    [checkNames.includes(key), 'ngStrictOptions.checks'],
    [ANGULAR_OPTIONS.has(key), ANGULAR],
    [typescriptOptions.includes(key), 'compilerOptions'],
  ];
  const home = homes.find(([isHome]) => isHome)?.[1];
  return home && `is in the wrong place. It belongs in "${home}".`;
}

function locationOfKey({ name, text }: TsConfigFile, keys: readonly string[]): Location {
  const key = propertyNode(nodeAt(parseJsonTree(text), keys.slice(0, -1)), keys.at(-1) ?? '')
    ?.children?.[0];
  const { line, column } = positionAt(text, key?.offset ?? 0);
  return { file: name, line, column, endLine: line, endColumn: column + (key?.length ?? 0) };
}
