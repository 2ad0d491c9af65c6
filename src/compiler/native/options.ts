import * as path from 'node:path';
import type * as ts from 'typescript';
import { FLAGS } from '../../config/catalogue';
import { isOn } from '../../config/presets';
import { resolvePath } from '../../files/paths';
import type { ProgramConfig } from '../program-config';
import type { Ts } from '../toolchain';

/** Options that only shape the output, or that TypeScript 7 has dropped without a change in types. */
const DROPPED =
  /^(baseUrl|outDir|outFile|rootDir|declaration\w*|emit\w+|\w*[sS]ource(Map|s|Root)|mapRoot|downlevelIteration|ignoreDeprecations|incremental|composite|alwaysStrict|esModuleInterop|allowSyntheticDefaultImports|project|plugins|extendedDiagnostics)$/;

interface Declaration {
  readonly name: string;
  readonly type: string | Map<string, unknown>;
  readonly element?: Declaration;
}

/**
 * The options as TypeScript 7 must have them to see the same program. Its defaults differ from
 * those of 5, so each flag is spelt out.
 */
export function nativeOptions(ts: Ts, { options, chain }: ProgramConfig): Record<string, unknown> {
  const { optionDeclarations = [] } = ts as { optionDeclarations?: Declaration[] };
  const spell = ({ type, element }: Declaration, value: unknown): unknown =>
    element && Array.isArray(value)
      ? value.map((item) => spell(element, item))
      : type instanceof Map
        ? [...type].find(([, known]) => known === value)?.[0]
        : value;
  const result: Record<string, unknown> = {
    noEmit: true,
    rootDir: path.parse(options.basePath ?? '/').root,
  };
  for (const declaration of optionDeclarations.filter(
    ({ name }) => options[name] !== undefined && !DROPPED.test(name),
  )) {
    result[declaration.name] = spell(declaration, options[declaration.name]);
  }
  for (const flag of FLAGS.filter(
    ({ section, name, strictValue }) =>
      section === 'compilerOptions' && strictValue && !DROPPED.test(name),
  )) {
    result[flag.name] ??= isOn(flag, chain, { typescript: ts.version, angular: '' });
  }
  if (parseInt(ts.version, 10) < 6) {
    result['types'] ??= ['*'];
    result['noUncheckedSideEffectImports'] ??= false;
  }
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- Old workspaces have it.
  const { baseUrl, paths } = options as ts.CompilerOptions;
  const base = baseUrl ?? (options['pathsBasePath'] as string | undefined) ?? '';
  // TypeScript 7 has no baseUrl, and a "*" entry stands in for it.
  const entries = Object.entries({ ...(baseUrl !== undefined && { '*': ['*'] }), ...paths });
  result['paths'] = Object.fromEntries(
    entries.map(([pattern, targets]) => [
      pattern,
      targets.map((target) => resolvePath(base, target)),
    ]),
  );
  return result;
}
