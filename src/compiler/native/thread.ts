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

function answer(reply: NativeAnswer): void {
  setup.port.postMessage(reply);
  Atomics.store(setup.signal, 0, 1);
  Atomics.notify(setup.signal, 0);
  api?.close();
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
  return diagnostics.flatMap(({ fileName }) => fileName ?? []);
}

try {
  const { API } = createRequire(__filename)(setup.api) as {
    API: new (options: object) => NativeApi;
  };
  api = new API({ cwd: setup.cwd });
  // The sources are checked while Angular is still analysing them.
  const sources = open('sources', setup.rootNames, {});
  const dirty = filesOf([
    ...sources.getSyntacticDiagnostics(),
    ...sources.getSemanticDiagnostics(),
  ]);
  const seen = sources.getSourceFileNames();
  setup.port.once('message', (generated: Generated) => {
    try {
      const names = Object.keys(generated);
      const blocks =
        names.length > 0
          ? open('blocks', [...setup.rootNames, ...names], generated).getSemanticDiagnostics(names)
          : [];
      answer({ dirty: [...new Set([...dirty, ...filesOf(blocks)])], seen: [...seen, ...names] });
    } catch (error) {
      answer({ failure: messageOf(error) });
    }
  });
} catch (error) {
  answer({ failure: messageOf(error) });
}
