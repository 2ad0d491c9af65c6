import * as path from 'node:path';
import type * as ts from 'typescript';
import type { ModuleLinks, Value } from '../../model/code-summary';
import { hasParseErrors } from '../../ngtsc/private-api/checker';
import type { Ts } from '../../ngtsc/toolchain';
import { groupBy, memoize } from '../../util/collections';
import { resolvePath, walkUpFolders } from '../../util/files/paths';
import type { TrackedFiles } from '../../util/files/tracked-files';
import { getStringAt, isObject, type JsonObject, type JsonValue } from '../../util/json/value';
import { normalizePackageExports } from '../../util/package-exports';
import { readCompiledClass } from './class-reader';
import { FileNames } from './file-names';
import { readDeclarations } from './source-summary';
import { NOTHING, ValueReader } from './value-reader';

/** A source file of the app, or a JavaScript file of a package. */
export interface CodeModule extends ModuleLinks {
  readonly file: string;
  readonly isPackage: boolean;
  /** Returns a top-level declaration's value, or undefined if there is none. */
  readonly findValue: (name: string) => Value | undefined;
}

/** A package that does not depend on Angular has no providers. Any other may have some. */
export type PackageModule = CodeModule | 'not-angular' | 'unreadable';

/**
 * Matches the first line of a top-level statement in the bundles that ng-packagr writes. It captures
 * the declared name, the class of a static member, or the keyword of an import or export list.
 */
const STATEMENT_START =
  /^(?:(?:export )?(?:(?:async )?function\*?|class|const|let|var) ([\p{ID_Continue}$]+)|([\p{ID_Continue}$]+)\.(?:ɵ(?!ɵ)|decorators\b)|(import|export) |i0\.ɵɵ)/gmu;
const CONDITIONS = ['es2020', 'es2015', 'module', 'import', 'default'];

/** Finds and reads the JavaScript of packages. It parses only the declarations that are asked for. */
export class PackageModules {
  constructor(
    private readonly ts: Ts,
    private readonly files: TrackedFiles,
  ) {}

  find(specifier: string, importer: string): PackageModule {
    return this.findFromFolder(`${path.posix.dirname(importer)}\n${specifier}`);
  }

  private readonly findFromFolder = memoize((key: string): PackageModule => {
    const [folder = '', specifier = ''] = key.split('\n');
    if (specifier.startsWith('.')) {
      return this.readFirst(resolvePath(folder, specifier));
    }
    const [, name = '', subpath = ''] = /^((?:@[^/]+\/)?[^/]+)(.*)/.exec(specifier) ?? [];
    const root = [...walkUpFolders(folder)]
      .map((parent) => resolvePath(parent, 'node_modules'))
      .filter((modules) => this.files.isFolder(modules))
      .map((modules) => `${modules}/${name}`)
      .find((candidate) => this.files.isFile(`${candidate}/package.json`));
    return root ? this.findInPackage(this.files.getRealPath(root), subpath) : 'unreadable';
  });

  private findInPackage(root: string, subpath: string): PackageModule {
    const manifest = this.readManifest(root);
    const { name, peerDependencies, dependencies, typings, fesm2015 } = manifest;
    // Some libraries for Angular do not declare that they need it.
    const mayUseAngular = /angular|\bngx?[-/2]|fesm/.test(
      JSON.stringify([name, peerDependencies, dependencies, manifest['module'], fesm2015, typings]),
    );
    if (!mayUseAngular) {
      return 'not-angular';
    }
    const entry = manifest['exports']
      ? pickCondition(normalizePackageExports(manifest['exports'])[`.${subpath}`])
      : ['es2020', 'es2015', 'module']
          .map((key) => getStringAt(this.readManifest(root + subpath), key))
          .find(Boolean);
    return entry
      ? this.readFirst(resolvePath(manifest['exports'] ? root : root + subpath, entry))
      : 'unreadable';
  }

  private readonly readManifest = memoize((folder: string): JsonObject => {
    try {
      const json = JSON.parse(this.files.read(`${folder}/package.json`) ?? '') as JsonValue;
      return isObject(json) ? json : {};
    } catch {
      return {};
    }
  });

  private readFirst(stem: string): PackageModule {
    const file = ['', '.mjs', '.js', '/index.mjs', '/index.js']
      .map((ending) => stem + ending)
      .find((name) => this.files.isFile(name));
    return file ? this.read(file) : 'unreadable';
  }

  private readonly read = memoize((file: string): PackageModule => {
    const { ts } = this;
    const text = this.files.read(file) ?? '';
    const starts = [...text.matchAll(STATEMENT_START)];
    const chunks = groupBy(
      starts.map((match, index) => ({
        name: match[1] ?? match[2] ?? (match[3] ? '' : undefined),
        text: text.slice(match.index, starts[index + 1]?.index),
      })),
      ({ name }) => name,
    );
    const parse = (name: string): ts.SourceFile =>
      ts.createSourceFile(
        'chunk.js',
        (chunks.get(name) ?? []).map((chunk) => chunk.text).join(''),
        {
          languageVersion: ts.ScriptTarget.Latest,
          jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
        },
        true,
        ts.ScriptKind.TS,
      );
    const declared = new Set([...chunks.keys()].flatMap((name) => name || []));
    const names = new FileNames(ts, parse('').statements, declared);
    const reader = new ValueReader(ts, names, NOTHING);
    const { exports, exportsAll } = names.toLinks();
    const exportedInPlace = [...declared]
      .filter((name) => chunks.get(name)?.[0]?.text.startsWith('export '))
      .map((name): [string, string] => [name, name]);
    return {
      file,
      isPackage: true,
      imports: Object.fromEntries(names.imports),
      exports: { ...exports, ...Object.fromEntries(exportedInPlace) },
      exportsAll,
      findValue: (name) => {
        if (!declared.has(name)) {
          return undefined;
        }
        const chunk = parse(name);
        const [first] = chunk.statements;
        // A line inside a string can look like the start of a statement, and so cut this one short.
        const [declaration] =
          first && !hasParseErrors(chunk)
            ? readDeclarations(reader, first, (node) => readCompiledClass(reader, node, chunk))
            : [];
        return declaration ? declaration[1] : null;
      },
    };
  });
}

function pickCondition(target: JsonValue | undefined): string | undefined {
  return isObject(target)
    ? CONDITIONS.map((key) => pickCondition(target[key])).find(Boolean)
    : typeof target === 'string'
      ? target
      : undefined;
}
