import { findEffectiveSetting, readTsConfigChain } from '../../../src/config/tsconfig-chain';
import { createOverlay } from '../../../src/fixes/verify/verified-fixes';
import type { FixHost } from '../../../src/gate/fix/fix-program';
import type { ProgramRequest } from '../../../src/model/request';
import { toPrintable } from '../../../src/reporters/terminal';
import { UserError } from '../../../src/util/user-error';
import { formatProgramName } from '../../../src/workspace/all-requests';

/**
 * Throws if new flags alone would change a build's JavaScript. That happens under
 * `emitDecoratorMetadata`, where `strictNullChecks` makes the emitted type of `User | null` into
 * `Object`. No assertion can prevent it, so it is better to learn of it before the long part of a run.
 *
 * @param tsConfigs The edited tsconfigs, by their paths from the workspace root.
 */
export async function requireSameMetadata(
  request: ProgramRequest,
  tsConfigs: ReadonlyMap<string, string>,
  { compilers, onStep }: FixHost,
): Promise<void> {
  const { workspaceRoot, tsConfig, overlay = {} } = request;
  const chain = readTsConfigChain(workspaceRoot, tsConfig);
  if (findEffectiveSetting(chain, 'compilerOptions', 'emitDecoratorMetadata')?.value !== true) {
    return;
  }
  const name = formatProgramName(request);
  onStep(`${name}: comparing the decorator metadata`);
  const [before = {}, after = {}] = await Promise.all(
    [overlay, { ...overlay, ...createOverlay(workspaceRoot, tsConfigs) }].map(async (texts) => {
      const client = compilers.take({ request });
      return client.emit(texts, undefined).finally(() => compilers.release(client));
    }),
  );
  const changed = Object.keys(after).filter((file) => before[file]?.code !== after[file]?.code);
  if (changed.length > 0) {
    throw new UserError(
      name,
      `strictNullChecks would change the JavaScript of these files, because emitDecoratorMetadata would emit a decorated \`T | null\` as \`Object\`.${changed
        .sort()
        .map((file) => `\n  ${toPrintable(file)}`)
        .join('')}`,
      'Remove `| null` and `| undefined` from the types of their decorated members and parameters. Or remove emitDecoratorMetadata, which Angular does not need, or name the other flags with --only. Nothing was changed.',
    );
  }
}
