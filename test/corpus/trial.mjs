// The steps that the corpus runs on one workspace, in a clone of it.
import { execFileSync, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { CHECKS } from '../../dist/src/checks/registry.js';
import { findPackage } from '../../dist/src/config/versions.js';
import { parseJsonObject } from '../../dist/src/util/json/parse.js';
import { UserError } from '../../dist/src/util/user-error.js';
import { formatCount } from '../../dist/src/util/words.js';
import { findCheckTargets } from '../../dist/src/workspace/check-target.js';
import { readDeclaredGate } from '../../dist/src/workspace/declared-gate.js';
import { listProjectNames, requireWorkspace } from '../../dist/src/workspace/workspace.js';
import { packageRoot } from '../../scripts/link-modules.mjs';
import { createStrictRequest, timeCheck } from '../bench/check-commit.mjs';
import { History } from '../bench/history.mjs';
import { differenceOf } from '../cache/differential/difference.mjs';
import { packed } from '../e2e/installed.mjs';

/** A frame of a stack trace, or a sentence that stands for one. */
const CRASH =
  /(^\s+|\()at .+:\d+:\d+\)*$|An unhandled exception|is a bug in ng-strict|The check \S+ threw|compiler crashed/m;

const FLAGS = { check: ['--no-cache'], causes: ['--causes'], fix: ['--fix-dry-run'] };
export const STEPS = ['add', ...Object.keys(FLAGS), 'commits'];

/** The checks that `ng add` leaves off become warnings, so the gate still has to pass. */
function turnOnEveryCheck(json) {
  const { checks } = json.ngStrictOptions;
  CHECKS.filter(({ name }) => checks[name] !== 'error').forEach(
    ({ name }) => (checks[name] = 'warning'),
  );
  return json;
}

function formatDifference({ extra, missing }) {
  return [...extra.map((line) => `+ ${line}`), ...missing.map((line) => `- ${line}`)].join('\n');
}

export class Trial {
  /** The findings of the `check` step, by project. */
  findings = new Map();
  #hasBaseline = false;

  /**
   * @param folder Where each command's output and report are kept.
   * @param report Gets `{ step, seconds, summary, fault, details }` for each step as it ends.
   */
  constructor(workspace, folder, report) {
    this.history = new History(workspace);
    this.root = this.history.root;
    this.folder = folder;
    this.report = report;
    this.#unpackTarball();
  }

  async run(steps, commits) {
    this.#hasBaseline = steps.includes('add') && this.#add('add');
    // Without a baseline the set-up compiles nothing, so the other steps can run if `add` failed.
    if (!this.#hasBaseline && !this.#add('set-up', '--skip-baseline')) {
      return;
    }
    const workspace = requireWorkspace(this.root);
    const targets = listProjectNames(workspace).flatMap((project) =>
      findCheckTargets(workspace, project).slice(0, 1),
    );
    for (const { check } of targets) {
      const { tsConfig } = readDeclaredGate(this.root, workspace, check).request;
      const json = parseJsonObject(fs.readFileSync(tsConfig, 'utf8'), tsConfig);
      fs.writeFileSync(tsConfig, JSON.stringify(turnOnEveryCheck(json)));
      steps.filter((step) => step in FLAGS).forEach((step) => this.#runTarget(step, check));
    }
    for (const { check } of steps.includes('commits') ? targets : []) {
      await this.#replay(check.project, commits);
    }
  }

  /** No package manager runs, because it would write through the links into the app's packages. */
  #unpackTarball() {
    const target = path.join(this.root, 'node_modules/ng-strict');
    fs.rmSync(target, { recursive: true, force: true });
    fs.mkdirSync(path.join(target, 'node_modules'), { recursive: true });
    execFileSync('tar', ['-xzf', packed(), '--strip-components=1', '-C', target]);
    const { dependencies } = JSON.parse(fs.readFileSync(`${target}/package.json`, 'utf8'));
    for (const name of Object.keys(dependencies)) {
      const link = path.join(target, 'node_modules', name);
      fs.mkdirSync(path.dirname(link), { recursive: true });
      fs.symlinkSync(path.join(packageRoot, 'node_modules', name), link, 'junction');
    }
  }

  #runCli(step, args) {
    const cli = path.join(findPackage('@angular/cli', this.root), '../bin/ng.js');
    const start = performance.now();
    const { status, stdout, stderr } = spawnSync(process.execPath, [cli, ...args], {
      cwd: this.root,
      env: { ...process.env, NG_CLI_ANALYTICS: 'false', NO_COLOR: '1' },
      encoding: 'utf8',
      maxBuffer: 1 << 30,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    const output = `${stdout}${stderr}`.trimEnd();
    fs.writeFileSync(this.#getPath(step, 'log'), output);
    const hasCrashed = ![0, 1].includes(status) || CRASH.test(output);
    return { status, output, hasCrashed, seconds: (performance.now() - start) / 1000 };
  }

  #getPath(step, extension) {
    return path.join(this.folder, `${step.replace(/[^\w-]+/g, '-')}.${extension}`);
  }

  #add(step, ...flags) {
    const run = this.#runCli(step, ['generate', 'ng-strict:ng-add', ...flags]);
    const fault = run.hasCrashed ? 'crash' : run.status === 0 ? undefined : 'stopped early';
    this.report({ step, seconds: run.seconds, fault, details: run.output });
    return run.status === 0;
  }

  #runTarget(name, { project, name: target }) {
    const step = `${name} ${project}`;
    const file = this.#getPath(step, 'json');
    fs.rmSync(file, { force: true });
    const before = this.history.git('diff');
    const run = this.#runCli(step, [
      ...['run', `${project}:${target}`, ...FLAGS[name]],
      ...['--format', 'json', '--output-file', file],
    ]);
    const text = fs.existsSync(file) && fs.readFileSync(file, 'utf8');
    // A message can hold the path of the clone, which differs from run to run.
    const report = text && JSON.parse(text.replaceAll(path.dirname(this.root), ''));
    const finish = (outcome) => this.report({ step, seconds: run.seconds, ...outcome });
    if (run.hasCrashed || !report || report.incomplete) {
      const details = report.incomplete?.join('\n') ?? run.output;
      return finish({ fault: run.hasCrashed ? 'crash' : 'stopped early', details });
    }
    const { findings, causes } = report;
    if (name === 'check') {
      this.findings.set(project, findings);
    }
    // `--causes` and `--fix` follow values, so they see more likely bugs than a plain check.
    const toResult = (list) => ({
      findings: list.map((item) => ({ ...item, likelyBug: undefined })),
      incomplete: [],
    });
    const difference = differenceOf(
      toResult(findings),
      toResult(this.findings.get(project) ?? findings),
    );
    const details =
      (difference && `Its findings are not the check's:\n${formatDifference(difference)}`) ||
      (this.history.git('diff') !== before && 'It changed files.') ||
      (this.#hasBaseline && run.status !== 0 && 'It fails with the baseline that `ng add` wrote.');
    const summary = {
      check: formatCount(findings.length, 'finding'),
      causes: causes && formatCount(causes.length, 'cause'),
      fix: /^Would fix[^.]*/m.exec(run.output)?.[0],
    }[name];
    return finish({ summary, ...(details && { fault: 'difference', details }) });
  }

  /** Checks each commit with the cache of the one before, and again without a cache. */
  async #replay(project, amount) {
    for (const [index, commit] of this.history.commits(this.history.head, amount).entries()) {
      this.history.checkOut(commit);
      const outcome = await this.#compareWithCold(project, index === 0).catch((error) => {
        const details = error instanceof UserError ? error.message : error.stack;
        return { fault: CRASH.test(details) ? 'crash' : 'stopped early', details };
      });
      this.report({ step: `commits ${project} ${commit.slice(0, 9)}`, ...outcome });
    }
  }

  async #compareWithCold(project, isCacheEmpty) {
    // An older commit may know its only project by another name.
    const names = listProjectNames(requireWorkspace(this.root));
    const request = createStrictRequest(
      this.root,
      names.includes(project) ? project : undefined,
      turnOnEveryCheck,
    );
    const cacheFolder = path.join(this.root, '.angular/corpus');
    const cached = await timeCheck({ request, cacheFolder });
    const cold = isCacheEmpty ? cached : await timeCheck({ request });
    const crashed = [cached, cold].find(
      ({ result }) => result.hasCrashed || CRASH.test(result.incomplete.join('\n')),
    );
    const difference = differenceOf(cached.result, cold.result);
    return {
      seconds: cached.seconds,
      summary:
        (isCacheEmpty ? 'fills the cache' : `cold ${cold.seconds.toFixed(1)} s`) +
        (cold.result.incomplete.length > 0 && !crashed ? ', does not compile' : ''),
      ...(difference && { fault: 'difference', details: formatDifference(difference) }),
      ...(crashed && { fault: 'crash', details: crashed.result.incomplete.join('\n') }),
    };
  }
}
