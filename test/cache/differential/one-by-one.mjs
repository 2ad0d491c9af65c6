import { readFileSync } from 'node:fs';
import { CompilerSession } from '../../../dist/src/engine/session.js';
import { loadToolchain } from '../../../dist/src/ngtsc/toolchain.js';
import { decodeText } from '../../../dist/src/util/files/text.js';
import { createProgramRequest } from '../../../dist/src/workspace/program-request.js';
import { differenceOf } from './difference.mjs';

/**
 * Adds a line break to one source of a workspace after another, in memory. Each is then checked in
 * a program of its own, and the result must stay that of the whole run.
 *
 * @param every Takes each nth source.
 */
export function* compareOneByOne(root, tsConfig, every = 1) {
  const session = new CompilerSession(loadToolchain(root), createProgramRequest(root, tsConfig), {
    willRunAgain: true,
  });
  let before = session.run();
  let overlay = {};
  for (const file of session.checkedFiles.filter((_file, index) => index % every === 0)) {
    overlay = { ...overlay, [file]: `${decodeText(readFileSync(file)).text}\n` };
    const after = session.run({ kind: 'check' }, overlay);
    yield { file, wasPartial: session.wasPartial, difference: differenceOf(after, before) };
    before = after;
  }
}
