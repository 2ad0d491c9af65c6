import type { Location } from '../model/finding';
import { isInNodeModules } from '../util/files/paths';
import {
  findJsonNode,
  parseJsonTree,
  getLineAndColumn,
  findPropertyNode,
} from '../util/json/parse';
import { isObject, getObjectAt, getValueAt } from '../util/json/value';
import { formatDidYouMean } from '../util/words';
import { ANGULAR_OPTIONS, getOptionStatus } from './angular-options';
import { findCancelledSettings, type TsConfigProblem } from './cancelled';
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
    ...chain.flatMap((file) => findIgnoredKeys(file, context)),
    ...findCancelledSettings(chain, context.versions),
  ]
    .filter(({ file }) => !isInNodeModules(file.path))
    .map(({ file, keys, message }) => ({ ...locateKey(file, keys), message }));
}

function findIgnoredKeys(file: TsConfigFile, context: AuditContext): TsConfigProblem[] {
  const auditSection = (
    section: string[],
    findProblem: (key: string) => string | undefined,
  ): TsConfigProblem[] =>
    Object.keys(getObjectAt(file.json, ...section)).flatMap((key) => {
      // People use keys such as "//" as comments.
      const problem = /^[a-z]/i.test(key) ? findProblem(key) : undefined;
      return problem ? { file, keys: [...section, key], message: `'${key}' ${problem}` } : [];
    });
  const describeUnknownKey = (
    key: string,
    what: string,
    known: readonly string[],
  ): string | undefined =>
    known.includes(key)
      ? undefined
      : (describeMisplacedKey(key, context) ?? `is not ${what}.${formatDidYouMean(key, known)}`);
  return [
    ...auditSection([], (key) => {
      // Tools such as ts-node keep sections of their own here.
      const hint = SECTIONS.includes(key) ? '' : formatDidYouMean(key, SECTIONS);
      return hint ? `is not a section of a tsconfig.${hint}` : describeMisplacedKey(key, context);
    }),
    ...auditSection([ANGULAR], (key) => findAngularOptionProblem(key, file, context)),
    ...auditSection([ANGULAR, 'extendedDiagnostics'], (key) =>
      describeUnknownKey(key, 'a key of "extendedDiagnostics"', ['checks', 'defaultCategory']),
    ),
    ...auditSection(['ngStrictOptions'], (key) =>
      describeUnknownKey(key, 'a key of "ngStrictOptions"', ['checks', 'plugins', 'generated']),
    ),
    ...auditSection(['ngStrictOptions', 'checks'], (key) =>
      describeUnknownKey(key, 'a check of this ng-strict or of its plugins', context.checkNames),
    ),
  ];
}

function findAngularOptionProblem(
  key: string,
  file: TsConfigFile,
  context: AuditContext,
): string | undefined {
  const { angular } = context.versions;
  const value = getValueAt(file.json, ANGULAR, key);
  if (key === 'extendedDiagnostics' && !isObject(value)) {
    return `is ${JSON.stringify(value)} and not an object, so each diagnostic falls back to a warning, whatever a base file says. To turn them off, write { "defaultCategory": "suppress" }.`;
  }
  const range = ANGULAR_OPTIONS.get(key);
  if (range) {
    const status = getOptionStatus(range, angular);
    const successor =
      key === 'fullTemplateTypeCheck' && value ? ' "strictTemplates" took its place.' : '';
    return {
      read: undefined,
      obsolete: `is no longer read by Angular ${angular}. Remove it.${successor}`,
      'too new': `needs Angular ${range.since ?? ''}, and ${angular} is installed.`,
    }[status];
  }
  const current = [...ANGULAR_OPTIONS]
    .filter(([, item]) => getOptionStatus(item, angular) === 'read')
    .map(([name]) => name);
  const hint = formatDidYouMean(key, current);
  return (
    describeMisplacedKey(key, context) ??
    (context.isInCompiler(key) ? undefined : `is not an option of Angular ${angular}.${hint}`)
  );
}

/** Returns a message if a key is a known option or check that belongs in another section. */
function describeMisplacedKey(
  key: string,
  { typescriptOptions, checkNames }: AuditContext,
): string | undefined {
  const sections: [boolean, string][] = [
    [DIAGNOSTICS.includes(key), `${ANGULAR}.extendedDiagnostics.checks`],
    [key === 'defaultCategory', `${ANGULAR}.extendedDiagnostics`],
    [checkNames.includes(key), 'ngStrictOptions.checks'],
    [ANGULAR_OPTIONS.has(key), ANGULAR],
    [typescriptOptions.includes(key), 'compilerOptions'],
  ];
  const rightSection = sections.find(([belongsThere]) => belongsThere)?.[1];
  return rightSection && `is in the wrong place. It belongs in "${rightSection}".`;
}

function locateKey({ name, text }: TsConfigFile, keys: readonly string[]): Location {
  const key = findPropertyNode(
    findJsonNode(parseJsonTree(text), keys.slice(0, -1)),
    keys.at(-1) ?? '',
  )?.children?.[0];
  const { line, column } = getLineAndColumn(text, key?.offset ?? 0);
  return { file: name, line, column, endLine: line, endColumn: column + (key?.length ?? 0) };
}
