import { readFileSync } from 'node:fs';
import { CompilerSession } from '../../../dist/src/engine/session.js';
import { loadToolchain } from '../../../dist/src/ngtsc/toolchain.js';
import { decodeText } from '../../../dist/src/util/files/text.js';
import { programRequest } from '../../../dist/src/workspace/program-request.js';

/** A message can name any member of a union, whichever the compiler has met first. */
const linesOf = ({ findings, coverage, incomplete }) =>
  [...findings, ...coverage.hidden, ...coverage.blindSpots, ...incomplete].map((item) =>
    JSON.stringify(item, (key, value) => (key === 'message' ? undefined : value)),
  );

/**
 * Adds a line break to one source of a workspace after another, in memory. Each is then checked in
 * a program of its own, and the result must stay that of the whole run.
 *
 * @param every Takes each nth source.
 */
export function* compareOneByOne(root, tsConfig, every = 1) {
  const session = new CompilerSession(loadToolchain(root), programRequest(root, tsConfig), {
    isRepeated: true,
  });
  let before = linesOf(session.run());
  let overlay = {};
  for (const file of session.checked.filter((_file, index) => index % every === 0)) {
    overlay = { ...overlay, [file]: `${decodeText(readFileSync(file)).text}\n` };
    const after = linesOf(session.run({ kind: 'check' }, overlay));
    const [was, is] = [new Set(before), new Set(after)];
    yield {
      file,
      wasPartial: session.wasPartial,
      extra: after.filter((line) => !was.has(line)),
      missing: before.filter((line) => !is.has(line)),
    };
    before = after;
  }
}
