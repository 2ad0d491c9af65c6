import { rmSync, writeFileSync } from 'node:fs';
import * as path from 'node:path';
import { parseJsonObject } from '../../../src/util/json/parse';
import { getErrorMessage } from '../../../src/util/user-error';
import { loadEslintClass } from '../../../src/workspace/eslint';
import { NO_EXPLICIT_ANY_RULE } from './config-edit';

interface ResolvedConfig {
  readonly parser?: string | null;
  readonly plugins?: unknown;
  readonly rules?: Record<string, [number | string]>;
}

/**
 * Asks the workspace's ESLint whether a config works with an edit. Returns what is wrong with it, or
 * undefined if nothing is, or if ESLint is not installed.
 *
 * @param config The absolute path of the config. A copy with the edit lies beside it meanwhile,
 * because a config finds its plugins and files from its own folder.
 */
export async function findConfigProblem(config: string, text: string): Promise<string | undefined> {
  const [folder, name] = [path.dirname(config), path.basename(config)];
  const isFlat = name.startsWith('eslint.config.');
  const ESLint = await loadEslintClass(folder, isFlat);
  if (!ESLint) {
    return undefined;
  }
  const copy = path.join(folder, `.ng-strict-${process.pid}${path.extname(name) || '.json'}`);
  try {
    writeFileSync(
      copy,
      name === 'package.json' ? JSON.stringify(parseJsonObject(text, name)['eslintConfig']) : text,
    );
    const eslint = new ESLint({ cwd: folder, overrideConfigFile: copy });
    for (const extension of isFlat ? ['ts', 'html', 'js'] : ['ts', 'html']) {
      // A flat config throws here if a rule's plugin is missing.
      const resolved = (await eslint.calculateConfigForFile(
        path.join(folder, `src/app/a.${extension}`),
      )) as ResolvedConfig | undefined;
      const isOn = ![undefined, 0, 'off'].includes(resolved?.rules?.[NO_EXPLICIT_ANY_RULE]?.[0]);
      const isLinted = extension === 'ts' || Boolean(resolved?.parser);
      if (
        !isFlat &&
        isOn &&
        isLinted &&
        !(resolved?.plugins as string[]).includes('@typescript-eslint')
      ) {
        return `does not load the @typescript-eslint plugin for .${extension} files`;
      }
    }
    return undefined;
  } catch (error) {
    const [reason = ''] = getErrorMessage(error).trim().replaceAll(copy, name).split('\n');
    return `would fail in ESLint (${reason})`;
  } finally {
    rmSync(copy, { force: true });
  }
}
