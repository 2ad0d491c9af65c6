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
import { STRUCTURE } from './generate.mjs';
import { ONLY_RESULTS, SAME_NAMES, WITHOUT_ANGULAR } from './same-names.mjs';

/** Each pair of seeds gets the next of these. */
const APPS = [SAME_NAMES, STRUCTURE, WITHOUT_ANGULAR, ONLY_RESULTS];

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
      ...lines(coverage.unreported).map((line) => `unreported ${line}`),
      JSON.stringify({ ...rest, ...coverage, hidden: undefined, unreported: undefined }),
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
 * cache must give what a cold run gives. After every fifth, so must several workers or shards.
 *
 * @returns The first difference, if any, and how many edits were checked in part.
 */
export function compareRuns(seed, editCount) {
  const pick = pickerFor(seed);
  const app = APPS[Math.floor(seed / 2) % APPS.length];
  // Half of the workspaces start tidy, so that single edits stand out. All start well formed.
  const chosen = new Map(
    Object.entries(app.files).map(([name, { parts }]) => [
      name,
      parts.map((list) => (seed % 2 && app.startsAnywhere.test(name) ? pick(list) : list[0])),
    ]),
  );
  const paths = new Map();
  const workspace = new Workspace();
  const put = (name, text = app.files[name].print(...chosen.get(name))) => {
    const path = paths.get(name) ?? name;
    workspace.write(text === null && !workspace.exists(path) ? {} : { [path]: text });
    return `${path}: ${JSON.stringify(text)}`;
  };
  chosen.forEach((_parts, name) => put(name));

  // Files with many versions are edited most often.
  const slots = Object.entries(app.files).flatMap(([name, { parts }]) =>
    parts.flatMap((list, index) => Array(Math.min(list.length - 1, 6)).fill([name, index])),
  );
  let broken;
  /** What takes the edits of the last step back. */
  let undos = [];
  const edit = () => {
    const kind = pick([
      ...Array(26).fill('redraw'),
      'break',
      ...Array(3).fill(['move', 'swap']).flat(),
    ]);
    if (kind === 'break' && !broken) {
      const [name, text] = pick(app.breakages);
      return put((broken = name), text);
    }
    if (kind === 'move') {
      const [name, other] = pick(app.moves);
      const move = () => {
        const [from, to] = paths.get(name) === other ? [other, name] : [name, other];
        if (workspace.exists(from)) {
          workspace.move(from, to);
        }
        paths.set(name, to);
        return `${from} → ${to}`;
      };
      undos.unshift(move);
      return move();
    }
    const [name, index] = pick(slots);
    const choose = (target, text) => {
      const was = chosen.get(target)[index];
      undos.unshift(() => choose(target, was));
      chosen.get(target)[index] = text;
      return put(target);
    };
    const [list, was] = [app.files[name].parts[index], chosen.get(name)[index]];
    // Two files with the same choices trade theirs, which moves code from each to the other.
    const partners = [...chosen.keys()].filter(
      (other) => app.files[other].parts[index] === list && chosen.get(other)[index] !== was,
    );
    if (kind === 'swap' && partners.length > 0) {
      const other = pick(partners);
      return `${choose(name, chosen.get(other)[index])}\n   ${choose(other, was)}`;
    }
    const others = list.filter((text) => text !== was);
    const removeDigits = (text) => String(text).replace(/\d/g, '');
    const choices = pick([
      others,
      others,
      // The same code, with a name that now leads to another file.
      others.filter((text) => removeDigits(text) === removeDigits(was)),
      others.filter((text) => removeDigits(text) === removeDigits(was)),
      // The first choice has no error, so going back to it is a fix or a deletion.
      others.filter((text) => text === list[0]),
    ]);
    return choose(name, pick(choices.length > 0 ? choices : others));
  };

  const toolchain = toolchainFor(workspace.root);
  const request = createProgramRequest(workspace.root, app.tsConfig);
  const watcher = new CompilerSession(toolchain, request, { willRunAgain: true });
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

  const checkWithWorkers = (count) => {
    const sessions = Array.from({ length: count }, () => new CompilerSession(toolchain, request));
    const snapshot = mergePartitionResults(
      sessions.map((session, index) =>
        session.runPartition({ kind: 'check' }, () => {}, { index, count }),
      ),
    );
    return snapshot ? toCheckResult(snapshot) : sessions[0].run();
  };

  /** The shards' findings together. The rest of the result is the merge's to put together. */
  const inShards = (count, cold) => {
    const results = Array.from({ length: count }, (_, index) =>
      new CompilerSession(toolchain, { ...request, shard: { index, count } }).run(),
    );
    const join = (getList) => results.flatMap(getList);
    const outcome = outcomeOf(() => ({
      findings: [
        ...new Map(
          join(({ findings }) => findings).map((item) => [JSON.stringify(item), item]),
        ).values(),
      ],
      coverage: {
        hidden: join(({ coverage }) => coverage.hidden),
        unreported: join(({ coverage }) => coverage.unreported),
      },
    }));
    return [...outcome.slice(0, -1), cold.at(-1)];
  };

  const log = [];
  let [partial, isStuck] = [0, false];
  outcomeOf(() => watcher.run());
  outcomeOf(cached);
  while (log.length < editCount) {
    // A state in which every run is whole tests little, so it does not last.
    const repaired = [
      ...(broken ? [put(broken)] : []),
      ...(isStuck ? [...undos].map((undo) => undo()) : []),
    ];
    [broken, undos] = [undefined, []];
    const count = isStuck && repaired.length > 0 ? 0 : pick([1, 1, 1, 2]);
    log.push([...repaired, ...Array.from({ length: count }, edit)].join('\n   '));
    const cold = outcomeOf(() => new CompilerSession(toolchain, request).run());
    isStuck =
      !/"incomplete":\[\]/.test(cold.at(-1)) ||
      cold.some((line) => /^\{"code":"(TS6142|NG[1-6]\d{3})"/.test(line));
    const others = { watcher: outcomeOf(() => watcher.run()), cache: outcomeOf(cached) };
    if (log.length % 10 === 0 && !isStuck) {
      others.shards = inShards(pick([2, 3]), cold);
    } else if (log.length % 5 === 0) {
      others.workers = outcomeOf(() => checkWithWorkers(pick([2, 3])));
    }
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
