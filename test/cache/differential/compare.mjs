import { isDeepStrictEqual } from 'node:util';
import { SnapshotStore } from '../../../dist/src/cache/store.js';
import { sortUnionMembers } from '../../../dist/src/cache/union-order.js';
import { toCheckResult } from '../../../dist/src/engine/result.js';
import { CompilerSession } from '../../../dist/src/engine/session.js';
import { mergePartitionResults } from '../../../dist/src/engine/parallel/workers.js';
import { loadToolchain } from '../../../dist/src/ngtsc/toolchain.js';
import { TrackedFiles } from '../../../dist/src/util/files/tracked-files.js';
import { createProgramRequest } from '../../../dist/src/workspace/program-request.js';
import { pickerFor } from '../../support/random.mjs';
import { Workspace } from '../../support/workspace.mjs';
import { BREAKAGES, FILES, MOVES } from './generate.mjs';

const libraries = new Map();

/** The real compilers, but that TypeScript's and Angular's own declarations are parsed once. */
function toolchainFor(root) {
  const toolchain = loadToolchain(root);
  const createCompilerHost = (options) => {
    const host = toolchain.ts.createCompilerHost(options);
    const parse = host.getSourceFile;
    host.getSourceFile = (name, ...rest) =>
      name.startsWith(root)
        ? parse(name, ...rest)
        : (libraries.get(name) ?? libraries.set(name, parse(name, ...rest)).get(name));
    return host;
  };
  return { ...toolchain, ts: { ...toolchain.ts, createCompilerHost } };
}

/** A result or a refusal as plain data. The order of a union's members is the compiler's to pick. */
function outcomeOf(run) {
  try {
    const text = JSON.stringify(run(), (key, value) =>
      key === 'message' ? sortUnionMembers(value) : value,
    );
    const { findings, coverage, ...rest } = JSON.parse(text);
    const lines = (list) => list.map((item) => JSON.stringify(item)).sort();
    return [
      ...lines(findings),
      ...lines(coverage.hidden),
      JSON.stringify({ ...rest, ...coverage, hidden: undefined }),
    ];
  } catch (error) {
    if (error.name !== 'UserError') {
      throw error;
    }
    return [error.message];
  }
}

/**
 * Applies random edits to a random workspace. After each, a watcher and a new process with the
 * cache must give what a cold run gives. After every fifth, so must several workers.
 *
 * @returns The first difference, if any, and how many edits were checked in part.
 */
export function compareRuns(seed, editCount) {
  const pick = pickerFor(seed);
  // Half of the workspaces start tidy, so that single edits stand out. All start well formed.
  const chosen = new Map(
    Object.entries(FILES).map(([name, { parts }]) => [
      name,
      parts.map((list) => (seed % 2 && /^src\/[bct]\d/.test(name) ? pick(list) : list[0])),
    ]),
  );
  const paths = new Map();
  const workspace = new Workspace();
  const put = (name, text = FILES[name].print(...chosen.get(name))) => {
    const path = paths.get(name) ?? name;
    workspace.write(text === null && !workspace.exists(path) ? {} : { [path]: text });
    return `${path}: ${JSON.stringify(text)}`;
  };
  chosen.forEach((_parts, name) => put(name));

  // Files with many versions are edited most often.
  const slots = Object.entries(FILES).flatMap(([name, { parts }]) =>
    parts.flatMap((list, index) => Array(Math.min(list.length - 1, 6)).fill([name, index])),
  );
  let broken;
  /** What takes the edits of the last step back. */
  let undos = [];
  const edit = () => {
    const kind = pick([...Array(26).fill('redraw'), 'break', 'move', 'move', 'move']);
    if (kind === 'break' && !broken) {
      const [name, text] = pick(BREAKAGES);
      return put((broken = name), text);
    }
    if (kind === 'move') {
      const [name, other] = pick(MOVES);
      const move = () => {
        const [from, to] = paths.get(name) === other ? [other, name] : [name, other];
        workspace.move(from, to);
        paths.set(name, to);
        return `${from} → ${to}`;
      };
      undos.unshift(move);
      return move();
    }
    const [name, index] = pick(slots);
    const choose = (text) => {
      chosen.get(name)[index] = text;
      return put(name);
    };
    const was = chosen.get(name)[index];
    undos.unshift(() => choose(was));
    return choose(pick(FILES[name].parts[index].filter((text) => text !== was)));
  };

  const toolchain = toolchainFor(workspace.root);
  const request = createProgramRequest(workspace.root, 'config/tsconfig.json');
  const watcher = new CompilerSession(toolchain, request, { isRepeated: true });
  const cached = () => {
    const store = new SnapshotStore(workspace.path('.cache'), request);
    const snapshot = store.load();
    if (snapshot && new TrackedFiles().isUnchangedSince(snapshot.states)) {
      return toCheckResult(snapshot);
    }
    const session = new CompilerSession(toolchain, request, { store });
    const result = session.run();
    session.save();
    return result;
  };

  const inTeam = (count) => {
    const sessions = Array.from({ length: count }, () => new CompilerSession(toolchain, request));
    const snapshot = mergePartitionResults(
      sessions.map((session, index) =>
        session.runPartition({ kind: 'check' }, () => {}, { index, count }),
      ),
    );
    return snapshot ? toCheckResult(snapshot) : sessions[0].run();
  };

  const log = [];
  let [partial, isStuck] = [0, false];
  outcomeOf(() => watcher.run());
  outcomeOf(cached);
  while (log.length < editCount) {
    // A state in which every run is whole tests little, so it does not last.
    const repaired = [
      ...(broken ? [put(broken)] : []),
      ...(isStuck ? undos.map((undo) => undo()) : []),
    ];
    [broken, undos] = [undefined, []];
    const count = isStuck && repaired.length > 0 ? 0 : pick([1, 1, 1, 2]);
    log.push([...repaired, ...Array.from({ length: count }, edit)].join('\n   '));
    const cold = outcomeOf(() => new CompilerSession(toolchain, request).run());
    const others = {
      watcher: outcomeOf(() => watcher.run()),
      cache: outcomeOf(cached),
      ...(log.length % 5 === 0 && { workers: outcomeOf(() => inTeam(2 + (log.length % 2))) }),
    };
    isStuck =
      !/"incomplete":\[\]/.test(cold.at(-1)) ||
      cold.some((line) => /^\{"code":"(TS6142|NG[1-6]\d{3})"/.test(line));
    partial += Number(watcher.wasPartial && watcher.checkedFiles.length > 0);
    for (const [name, outcome] of Object.entries(others)) {
      if (!isDeepStrictEqual(outcome, cold)) {
        const only = (a, b) => a.filter((line) => !b.includes(line));
        return {
          partial,
          difference: {
            seed,
            edit: log.length,
            last: log.slice(-2),
            name,
            extra: only(outcome, cold),
            missing: only(cold, outcome),
          },
        };
      }
    }
  }
  return { partial };
}
