import { CompilerSession } from '../../dist/src/engine/session.js';
import { loadToolchain } from '../../dist/src/ngtsc/toolchain.js';
import { readInstalledVersions } from '../../dist/src/config/versions.js';
import { judgeAndRevise } from '../../dist/src/gate/apply-baseline.js';
import { normalizeGateOptions } from '../../dist/src/gate/options.js';
import { createProgramRequest } from '../../dist/src/workspace/program-request.js';
import { STRICT } from './fixtures.mjs';
import { MODULES, Workspace } from './workspace.mjs';

export const VERSIONS = readInstalledVersions(MODULES);

/** The real compiler over a workspace, in this thread. Later checks reuse what has not changed. */
export class Project extends Workspace {
  #session;

  constructor(files, { build, ...options } = {}) {
    super({ 'tsconfig.json': STRICT, ...files }, options);
    this.request = createProgramRequest(this.root, 'tsconfig.json', build);
  }

  check() {
    this.#session ??= new CompilerSession(loadToolchain(this.root), this.request, {
      willRunAgain: true,
    });
    return this.#session.run();
  }

  /** The sources that the last check looked at. */
  get checked() {
    return this.#session.checkedFiles.map((file) => file.slice(this.root.length + 1)).sort();
  }

  /** Checks against baseline.txt. */
  judge(settings = {}) {
    return judgeAndRevise(
      this.check(),
      normalizeGateOptions(this.request, { baseline: 'baseline.txt', ...settings }),
    );
  }

  record() {
    this.judge({ updateBaseline: true });
    return this;
  }
}

export const place = ({ file, line, column, code }) => `${file}:${line}:${column} ${code}`;
export const places = ({ findings }) => findings.map(place);
export const codes = ({ findings }) => findings.map(({ code }) => code);
export const fresh = ({ findings }) => findings.filter(({ baselined }) => !baselined).map(place);
