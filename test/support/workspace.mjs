import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import * as path from 'node:path';
import { linkModules, packageRoot } from '../../scripts/link-modules.mjs';
import { parseJsonObject } from '../../dist/src/util/json/parse.js';
import { Running } from './process.mjs';

/** The packages that tests compile with. The e2e suite points this at other Angular majors. */
export const MODULES = process.env.NG_STRICT_TEST_MODULES ?? path.join(packageRoot, 'node_modules');

/** The installed major and minor, as in 17.3. */
export const ANGULAR = parseFloat(
  JSON.parse(fs.readFileSync(`${MODULES}/@angular/core/package.json`, 'utf8')).version,
);

/** The first version of each export of @angular/core that fixtures import and Angular 15 lacks. */
const EXPORTED_SINCE = {
  signal: 16,
  computed: 16,
  effect: 16,
  input: 17.1,
  model: 17.2,
  output: 17.3,
  viewChild: 17.2,
  viewChildren: 17.2,
  contentChild: 17.2,
  inputBinding: 20,
};

/** Angular 15.0 takes no self-closing tag but for HTML's void elements, so this writes the end tags. */
export const withEndTags = (text) =>
  ANGULAR >= 15.1 ? text : text.replace(/<(\w+-[\w-]+)((?:"[^"]*"|[^<>"])*?) ?\/>/g, '<$1$2></$1>');

/** A source as the installed major needs it. Before 19, a class has to say that it is standalone. */
export const forMajor = (source) =>
  ANGULAR >= 20
    ? source
    : (ANGULAR >= 19
        ? source
        : withEndTags(source).replace(
            /(@(?:\w+\.)?(?:Component|Directive|Pipe)\(\{(?:(?!standalone|\}\)\s*(?:export|class))[^])*?),?\s*(\}\)\s*(?:export|class))/g,
            '$1, standalone: true $2',
          )
      ).replace(/(?<=import \{)[^}]*(?=\} from '@angular\/core')/g, (names) =>
        names
          .split(',')
          .filter((name) => !(EXPORTED_SINCE[name.trim()] > ANGULAR))
          .join(','),
      );

/** Works like `it`, but reports the spec as skipped on an Angular before `major`. */
export const itSince = (major, name, spec) =>
  it(name, ANGULAR >= major ? spec : () => pending(`It needs Angular ${major}.`));

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), 'ng-strict-test-')));
process.on('exit', () => fs.rmSync(scratch, { recursive: true, force: true }));

/** A folder of real files, in which the real `ng` and `ng-strict` run. */
export class Workspace {
  /** The Node.js that runs them. */
  node = process.execPath;

  /** @param files From path to text, bytes or a JSON value. */
  constructor(files = {}, { modules = MODULES } = {}) {
    this.root = fs.mkdtempSync(path.join(scratch, 'w-'));
    if (modules) {
      linkModules(this.root, modules);
    }
    this.write(files);
  }

  /** A copy of examples/legacy-shop. */
  static example() {
    const workspace = new Workspace();
    fs.cpSync(path.join(packageRoot, 'examples/legacy-shop'), workspace.root, { recursive: true });
    return workspace;
  }

  path(file) {
    return path.join(this.root, file);
  }

  /** Writes files. `null` deletes one. */
  write(files) {
    for (const [file, content] of Object.entries(files)) {
      if (content === null) {
        fs.rmSync(this.path(file), { recursive: true });
      } else {
        const isRaw = typeof content === 'string' || Buffer.isBuffer(content);
        fs.mkdirSync(path.dirname(this.path(file)), { recursive: true });
        fs.writeFileSync(
          this.path(file),
          file.endsWith('.ts') && typeof content === 'string'
            ? forMajor(content)
            : isRaw
              ? file.endsWith('.html') && typeof content === 'string'
                ? withEndTags(content)
                : content
              : `${JSON.stringify(content, null, 2)}\n`,
        );
      }
    }
    return this;
  }

  read(file) {
    return fs.readFileSync(this.path(file), 'utf8');
  }

  json(file) {
    return parseJsonObject(this.read(file).replace(/^\uFEFF/, ''), file);
  }

  exists(file) {
    return fs.existsSync(this.path(file));
  }

  replace(file, from, to) {
    if (!this.read(file).includes(from)) {
      throw new Error(`${file} has no ${from}`);
    }
    return this.write({ [file]: this.read(file).replace(from, () => to) });
  }

  append(file, text) {
    return this.write({ [file]: this.read(file) + text });
  }

  editJson(file, edit) {
    const json = this.json(file);
    edit(json);
    return this.write({ [file]: json });
  }

  move(from, to) {
    fs.mkdirSync(path.dirname(this.path(to)), { recursive: true });
    fs.renameSync(this.path(from), this.path(to));
    return this;
  }

  /** Every file of a folder with its bytes, but for packages, caches and git's own. */
  snapshot(folder = '.') {
    const files = {};
    const visit = (name) => {
      for (const entry of fs.readdirSync(this.path(path.join(folder, name)), {
        withFileTypes: true,
      })) {
        const file = path.posix.join(name, entry.name);
        if (entry.isFile()) {
          files[file] = fs.readFileSync(this.path(path.join(folder, file)), 'latin1');
        } else if (
          entry.isDirectory() &&
          !['node_modules', '.angular', '.git'].includes(entry.name)
        ) {
          visit(file);
        }
      }
    };
    visit('');
    return files;
  }

  git(...args) {
    const identity = [
      '-c',
      'user.name=test',
      '-c',
      'user.email=test@example.invalid',
      '-c',
      'commit.gpgsign=false',
    ];
    return execFileSync('git', [...identity, ...args], {
      cwd: this.root,
      encoding: 'utf8',
      stdio: 'pipe',
    });
  }

  /** Commits every file but for packages and caches, in a new repository if there is none. */
  commitAll() {
    this.git('init', '-q');
    this.write({ '.git/info/exclude': 'node_modules\n.angular\n' }).git('add', '--all');
    this.git('commit', '--allow-empty', '--message', 'Files');
    return this;
  }

  /** Starts a command line. Its words are split at spaces unless they come as an array. */
  start(line, env = {}) {
    const [command, ...args] = Array.isArray(line) ? line : line.split(' ');
    const script = { ng: '@angular/cli/bin/ng.js', 'ng-strict': 'ng-strict/dist/src/cli/main.js' }[
      command
    ];
    const options = { cwd: this.root, env };
    return script
      ? new Running(this.node, [this.path(`node_modules/${script}`), ...args], options)
      : new Running(command, args, options);
  }

  run(line, env) {
    return this.start(line, env).ended;
  }

  /** Runs a command that must succeed. */
  async ok(line, env) {
    const result = await this.run(line, env);
    if (result.status !== 0) {
      throw new Error(`${line} ended with ${result.status}:\n${result.output}`);
    }
    return result;
  }
}
