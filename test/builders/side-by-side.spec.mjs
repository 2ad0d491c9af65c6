import { buildOnChange } from '../../dist/src/builders/build/side-by-side.js';
import { Gate } from '../../dist/src/gate/gate.js';
import { normalizeGateOptions } from '../../dist/src/gate/options.js';
import { Project } from '../support/compile.mjs';

describe('a build in watch mode', () => {
  it('fails where the bundle is fine and the check is not', async () => {
    const { request } = new Project({ 'src/a.ts': 'export const a: string = null;' });
    const logger = { info() {}, warn() {}, error() {} };
    const gate = new Gate(normalizeGateOptions(request, { watch: true, cache: false }), logger);
    const bundles = (async function* () {
      yield { success: true };
    })();
    const outputs = await Array.fromAsync(buildOnChange(bundles, gate)).finally(() => gate.close());
    expect(outputs).toEqual([{ success: false }]);
  });
});
