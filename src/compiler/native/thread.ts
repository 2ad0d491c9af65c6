import { createRequire } from 'node:module';
import { workerData } from 'node:worker_threads';
import { messageOf } from '../../user-error';
import type { Generated, NativeAnswer, NativeSetup } from './protocol';

/** The little of TypeScript 7's API that is used. The package is optional, so its types are not. */
interface NativeDiagnostic {
  readonly fileName?: string;
  readonly text: string;
}
interface NativeProgram {
  getSourceFileNames(): string[];
  getSemanticDiagnostics(files?: readonly string[]): NativeDiagnostic[];
  getSyntacticDiagnostics(): NativeDiagnostic[];
  getProgramDiagnostics(): NativeDiagnostic[];
  getConfigFileParsingDiagnostics(): NativeDiagnostic[];
}
interface NativeApi {
  createSnapshot(changes: object): { getProjects(): { program: NativeProgram }[] };
  close(): void;
}

const setup = workerData as NativeSetup;
let api: NativeApi | undefined;

function answer(find: () => NativeAnswer): void {
  let reply: NativeAnswer;
  try {
    reply = find();
  } catch (error) {
    reply = { failure: messageOf(error) };
  }
  setup.port.postMessage(reply);
  Atomics.add(setup.signal, 0, 1);
  Atomics.notify(setup.signal, 0);
}

function open(name: string, rootNames: readonly string[], generated: Generated): NativeProgram {
  const tsConfig = setup.tsConfig.replace(/\.json$/, `.${name}.json`);
  const files = {
    ...setup.files,
    ...generated,
    [tsConfig]: JSON.stringify({ compilerOptions: setup.compilerOptions, files: rootNames }),
  };
  const program = api
    ?.createSnapshot({ openProjects: [tsConfig], fileSystem: { kind: 'layer', files } })
    .getProjects()[0]?.program;
  const [fault] = program
    ? [...program.getConfigFileParsingDiagnostics(), ...program.getProgramDiagnostics()]
    : [];
  if (!program || fault) {
    throw new Error(fault?.text ?? 'It found no project.');
  }
  return program;
}

function filesOf(diagnostics: readonly NativeDiagnostic[]): string[] {
  return [...new Set(diagnostics.flatMap(({ fileName }) => fileName ?? []))];
}

// The sources are checked while Angular is still analysing them.
answer(() => {
  const { API } = createRequire(__filename)(setup.api) as {
    API: new (options: object) => NativeApi;
  };
  api = new API({ cwd: setup.cwd });
  const sources = open('sources', setup.rootNames, {});
  return {
    dirty: filesOf([...sources.getSyntacticDiagnostics(), ...sources.getSemanticDiagnostics()]),
    seen: sources.getSourceFileNames(),
  };
});

setup.port.on('close', () => api?.close());
setup.port.on('message', (generated: Generated) =>
  answer(() => {
    const seen = Object.keys(generated);
    const roots = [...setup.rootNames, ...seen];
    const found =
      seen.length > 0 ? open('blocks', roots, generated).getSemanticDiagnostics(seen) : [];
    return { dirty: filesOf(found), seen };
  }),
);
