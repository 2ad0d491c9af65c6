import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import * as path from 'node:path';
import type * as Eslint from 'eslint';
import { computeLazily, memoize } from '../util/collections';
import { walkUpFolders } from '../util/files/paths';

/** These match the rules about layout and the order of imports. None of them needs types. */
const FORMAT_RULES = [
  /^(simple-import-sort\/imports|import-newlines\/.*|import(-x)?\/(order|no-duplicates))$/,
  /(^|\/)(sort(-named)?-imports|consistent-type-imports|array-type)$/,
  /(^|\/)(indent|comma-dangle|quotes|semi|arrow-parens|(object-curly|type-annotation)-spacing)$/,
];
const isFormatRule = (rule: string): boolean => FORMAT_RULES.some((pattern) => pattern.test(rule));
const ASSERTION_RULE = /\/no-(explicit-any|any|non-null-assert(ion|ed-optional-chain))$/;

const FLAT_CONFIGS = ['js', 'mjs', 'cjs', 'ts', 'mts', 'cts'].map((end) => `eslint.config.${end}`);
const LEGACY_CONFIGS = ['', '.js', '.cjs', '.json', '.yml', '.yaml'].map(
  (end) => `.eslintrc${end}`,
);

/**
 * The workspace's own ESLint, version 7 or later. If it has none, no rule is on. Files are absolute
 * paths, and each method throws if ESLint cannot load its settings.
 */
export class WorkspaceEslint {
  constructor(private readonly root: string) {}

  /** Returns the rule that forbids `a['b']` in a file, if one does. */
  async findRuleAgainstBrackets(file: string): Promise<string | undefined> {
    return (await this.listRules(file)).find(
      ({ name, option }) =>
        /(^|\/)dot-notation$/.test(name) && option['allowIndexSignaturePropertyAccess'] !== true,
    )?.name;
  }

  /** Lists the rules that make `!`, `any` or a `@ts-` comment an error in a file. */
  async listRulesAgainstAssertions(file: string): Promise<string[]> {
    return (await this.listRules(file))
      .filter(({ name, isError }) => isError && ASSERTION_RULE.test(name))
      .map(({ name }) => name);
  }

  /** Applies the fixes of the rules about layout and imports. Returns undefined if none is on. */
  readonly format = async (file: string, text: string): Promise<string | undefined> => {
    const names = (await this.listRules(file)).map(({ name }) => name);
    const others = names.filter((name) => !isFormatRule(name));
    const fixer = others.length < names.length ? await this.getFixer(others.join(' ')) : undefined;
    return fixer && ((await fixer.lintText(text, { filePath: file }))[0]?.output ?? text);
  };

  private readonly load = computeLazily(async () => {
    const folders = [...walkUpFolders(this.root)];
    const hasFile = (name: string): boolean =>
      folders.some((folder) => existsSync(path.join(folder, name)));
    const isFlat = FLAT_CONFIGS.some(hasFile);
    const hasConfig = isFlat || LEGACY_CONFIGS.some(hasFile);
    const ESLint = hasConfig ? await loadEslintClass(this.root, isFlat) : undefined;
    if (!ESLint) {
      return undefined;
    }
    const reader = new ESLint({ cwd: this.root });
    // Settings that cannot be loaded fail here once, and not again for each file.
    await reader.calculateConfigForFile(path.join(this.root, 'src/main.ts'));
    return { ESLint, isFlat, reader };
  });

  private readonly listRules = memoize(async (file: string) => {
    const config = (await (await this.load())?.reader.calculateConfigForFile(file)) as
      { rules?: Record<string, [number | string, Record<string, unknown>?]> } | undefined;
    return Object.entries(config?.rules ?? {})
      .filter(([, [severity]]) => severity !== 0 && severity !== 'off')
      .map(([name, [severity, option]]) => ({
        name,
        isError: severity === 2 || severity === 'error',
        option: option ?? {},
      }));
  });

  /** Takes the names of the rules to turn off, with spaces between them. */
  private readonly getFixer = memoize(async (rules: string) => {
    const eslint = await this.load();
    const withoutTypes = { parserOptions: { project: null, projectService: false } };
    return (
      eslint &&
      new eslint.ESLint({
        cwd: this.root,
        // Without this test, ESLint would also remove the `eslint-disable` comments of other rules.
        fix: ({ ruleId }) => isFormatRule(ruleId ?? ''),
        overrideConfig: {
          ...(eslint.isFlat ? { languageOptions: withoutTypes } : withoutTypes),
          rules: Object.fromEntries(rules.match(/\S+/g)?.map((rule) => [rule, 'off']) ?? []),
        },
      })
    );
  });
}

/** Loads the ESLint that a folder has installed, for one format of settings. */
export async function loadEslintClass(
  folder: string,
  isFlat: boolean,
): Promise<typeof Eslint.ESLint | undefined> {
  if (
    ![...walkUpFolders(folder)].some((item) => existsSync(path.join(item, 'node_modules/eslint')))
  ) {
    return undefined;
  }
  const eslint = createRequire(path.join(folder, 'package.json'))('eslint') as {
    ESLint: typeof Eslint.ESLint;
    loadESLint?: (options: object) => Promise<typeof Eslint.ESLint>;
  };
  // ESLint 8.57 and 9 have one class for each format of settings.
  return (await eslint.loadESLint?.({ useFlatConfig: isFlat })) ?? eslint.ESLint;
}
