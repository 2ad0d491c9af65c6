import * as path from 'node:path';
import type * as ts from 'typescript';
import { findAll } from '../../../src/ngtsc/syntax';
import type { Ts } from '../../../src/ngtsc/toolchain';
import { walkUpFolders } from '../../../src/util/files/paths';
import { formatCount } from '../../../src/util/words';
import type { ProjectFiles } from '../../../src/workspace/project-files';
import type { SummaryRow } from '../options';
import { NO_EXPLICIT_ANY_RULE, setRule } from './config-edit';
import { findConfigProblem } from './try-config';

const PLUGIN_LINE = "  plugins: { '@typescript-eslint': require('typescript-eslint').plugin },";
const LEGACY_PLUGIN_LINE = "  plugins: ['@typescript-eslint'],";
const FLAT_CONFIG_NAMES = ['js', 'mjs', 'cjs', 'ts', 'mts', 'cts'].map(
  (extension) => `eslint.config.${extension}`,
);
const LEGACY_CONFIG_NAMES = ['.js', '.cjs', '.yaml', '.yml', '.json', ''].map(
  (extension) => `.eslintrc${extension}`,
);

/** Finds the ESLint configs in or above a project's folder, nearest first. */
export function findEslintConfigs(files: ProjectFiles, projectRoot: string): string[] {
  const folders = [...walkUpFolders(files.resolve(projectRoot))].filter((folder) =>
    files.isInWorkspace(path.join(folder, 'file')),
  );
  const configs = folders.flatMap(
    (folder) =>
      [...FLAT_CONFIG_NAMES, ...LEGACY_CONFIG_NAMES]
        .map((name) => files.resolve(folder, name))
        .find((file) => files.exists(file)) ?? [],
  );
  return [
    ...configs,
    ...('eslintConfig' in files.readJson('package.json') ? [files.resolve('package.json')] : []),
  ];
}

/**
 * Turns `no-explicit-any` on in the first config that can be edited. A project's own config usually
 * just extends the workspace's.
 *
 * @param allSources Every source file that a config may apply to.
 */
export async function banExplicitAny(
  files: ProjectFiles,
  configs: readonly string[],
  ts: Ts,
  allSources: readonly ts.SourceFile[],
): Promise<SummaryRow[]> {
  let refusal: SummaryRow[] = [];
  for (const config of configs) {
    const name = files.getRelativePath(config);
    const sources = allSources.filter(({ fileName }) =>
      fileName.startsWith(`${path.posix.dirname(config)}/`),
    );
    const isAny = (node: ts.Node): node is ts.Node => node.kind === ts.SyntaxKind.AnyKeyword;
    const uses = sources.flatMap((source) => findAll(ts, source, isAny)).length;
    const level = uses > 0 ? 'warn' : 'error';
    const text = files.read(config) ?? '';
    const isYaml = /\.ya?ml$/.test(name) || (name.endsWith('.eslintrc') && !/^\s*[{/]/.test(text));
    const tried = isYaml ? { refused: 'is YAML' } : setRule(ts, name, text, level);
    const problem = 'text' in tried ? await findConfigProblem(config, tried.text) : undefined;
    const edit = problem === undefined ? tried : { refused: problem };
    if ('text' in edit) {
      files.write(config, edit.text);
      return [
        [
          'no-explicit-any',
          level === 'warn' ? 'a warning' : 'an error',
          `${name}; the code has ${formatCount(uses, 'use')} of any`,
        ],
      ];
    }
    if ('kept' in edit) {
      return [['no-explicit-any', 'kept', `${name}: ${edit.kept}`]];
    }
    refusal = [
      ['no-explicit-any', 'left alone', `${name} ${edit.refused}. For TypeScript files, add:`],
      ...(edit.refused.includes('plugin')
        ? [['', '', name.includes('eslint.config.') ? PLUGIN_LINE : LEGACY_PLUGIN_LINE] as const]
        : []),
      ['', '', `  rules: { '${NO_EXPLICIT_ANY_RULE}': '${level}' },`],
    ];
  }
  return refusal;
}
