// The contract with what the compilers do not publish. It runs on every supported major.
import { createProgram } from '../../dist/src/ngtsc/create-program.js';
import { createHost } from '../../dist/src/ngtsc/host.js';
import {
  findGlobalType,
  hasSymbolMember,
  isAssignable,
  isSignal,
} from '../../dist/src/ngtsc/private-api/checker.js';
import { parseProductionStatements } from '../../dist/src/ngtsc/private-api/emit.js';
import { readLibraryDirectives } from '../../dist/src/ngtsc/private-api/library-directives.js';
import {
  listDirectiveComments,
  getSuppressedDiagnostics,
} from '../../dist/src/ngtsc/private-api/comment-directives.js';
import { getComponentFile } from '../../dist/src/ngtsc/private-api/compilation.js';
import { getFlowStepBefore } from '../../dist/src/ngtsc/private-api/control-flow.js';
import {
  listModuleRequests,
  getResolvedImports,
} from '../../dist/src/ngtsc/private-api/module-resolution.js';
import {
  listCompilerOptionNames,
  createDirectoryReader,
} from '../../dist/src/ngtsc/private-api/tsconfig.js';
import {
  MARKERS,
  createOptionalChainEdits,
  unwrapOptionalChain,
} from '../../dist/src/ngtsc/private-api/type-check-block.js';
import { readProgramConfig } from '../../dist/src/ngtsc/program-config.js';
import { findGeneratedCode } from '../../dist/src/ngtsc/template/generated-code.js';
import { loadToolchain } from '../../dist/src/ngtsc/toolchain.js';
import { CompilerSession } from '../../dist/src/engine/session.js';
import { spliceAll } from '../../dist/src/util/files/splice.js';
import { TrackedFiles } from '../../dist/src/util/files/tracked-files.js';
import { codes, Project } from '../support/compile.mjs';
import { component, tsconfig } from '../support/fixtures.mjs';
import { ANGULAR, itSince } from '../support/workspace.mjs';

const TEMPLATE =
  '<p #ref mark [title]="label">{{ ref.id }} {{ gone }}</p>{{ size }}<b *mark="label" (click)="size = 1"></b>';
const FILES = {
  'tsconfig.json': tsconfig(
    { strict: true },
    { strictTemplates: true, ...(ANGULAR >= 20 && { typeCheckHostBindings: true }) },
  ),
  'src/page.html': TEMPLATE,
  'src/empty.html': '',
  'src/flow.ts':
    'export function f(a: string, b: string) { if (a) { b = a; return b; } return a; }',
  'src/muted.ts': '// @ts-nocheck\n// @ts-ignore\nexport const a: string = 1;',
  'src/page.ts': component('page.html', "label = ''; size = 0;", {
    name: 'Page',
    meta: "standalone: false, host: { '[id]': 'label' }",
  }),
  'src/empty.ts': component('empty.html', '', { name: 'Empty' }),
  'src/chain.ts': component('chain.html', 'user?: { name: string } = undefined as never;', {
    name: 'Chain',
  }),
  'src/chain.html': '{{ user?.name }}',
  'src/values.ts': `import * as core from '@angular/core';
import '@angular/common';
export declare const count: ${ANGULAR >= 16 ? 'core.Signal<number>' : 'unknown'}, getter: () => number, date: Date, click: MouseEvent;`,
  'src/other.ts': component('{{ absent }}', '', { name: 'Other' }),
  'src/module.ts': `import { Directive, Input, NgModule } from '@angular/core';
import { Page } from './page';
@Directive({ selector: '[mark]' }) export class Mark {
  @Input() mark: unknown;
  static ngTemplateGuard_mark: 'binding';
  static ngTemplateContextGuard(mark: Mark, context: unknown): context is {} { return true; }
}
@NgModule({ declarations: [Page], imports: [Mark] }) export class Main {}
export function twice(n) { return n * 2; }`,
};

describe('the private API', () => {
  let project, toolchain, program, host;
  const fileOf = (name, from = program) =>
    from.original.getSourceFile(project.path(`src/${name}.ts`));
  const classOf = (name, from) =>
    fileOf(name, from).statements.find(toolchain.ts.isClassDeclaration);
  const compile = (tools = toolchain) => {
    const { rootNames, options } = readProgramConfig(tools, project.request);
    host = createHost(tools, options, project.request, {
      inputs: new TrackedFiles(),
      sourceFiles: new Map(),
    });
    return createProgram(tools, rootNames, options, host);
  };
  /** The real compiler, with one thing changed as a new major might change it. */
  const changed = (change) => ({
    ...toolchain,
    ngc: {
      ...toolchain.ngc,
      NgtscProgram: class extends toolchain.ngc.NgtscProgram {
        constructor(...args) {
          super(...args);
          change(this.compiler);
        }
      },
    },
  });

  beforeAll(() => {
    project = new Project(FILES);
    toolchain = loadToolchain(project.root);
    program = compile();
    program.generateBlocks();
  });

  it('has every member that we use', () => {
    expect(program.listCompatibilityNotes()).toEqual([]);
  });

  it('keeps generated files apart from the others', () => {
    const names = (files) =>
      files.map(({ fileName }) => fileName).filter((name) => name.includes('/src/page'));
    expect(names(program.listFiles())).toEqual([project.path('src/page.ts')]);
    expect(names(program.current.getSourceFiles())).toHaveSize(2);
    expect(program.getProgramFor(fileOf('page'))).toBe(program.current);
  });

  it('gives templates, host bindings, directives, references and NgModules', () => {
    const page = classOf('page');
    const [element] = program.getTemplate(page);
    const read = element.children[0].value.ast.expressions[0].receiver;
    expect(program.listDirectivesOn(page, element).map(({ name }) => name)).toEqual(['Mark']);
    expect(program.getExpressionTarget(page, read)).toBe(element.references[0]);
    expect(program.getHostElement(page)?.bindings.map(({ name }) => name)).toEqual(
      ANGULAR >= 20 ? ['id'] : undefined,
    );
    expect(program.getDirectiveMetadata(page).selector).toBe('page-root');
    expect(program.getOwningNgModule(page).name.text).toBe('Main');
    expect(program.getTemplate(classOf('module'))).toBeUndefined();
    expect(program.getTemplateFile(classOf('empty')).fileName).toBe(project.path('src/empty.html'));
  });

  it('marks generated code with spans, host bindings and what to ignore', () => {
    const at = (text, word) => ({
      start: text.indexOf(word),
      end: text.indexOf(word) + word.length,
    });
    const code = findGeneratedCode(program, classOf('page'), false);
    const hostCode = findGeneratedCode(program, classOf('page'), true);
    const typeOf = (node) =>
      program.current
        .getTypeChecker()
        .typeToString(program.current.getTypeChecker().getTypeAtLocation(node));
    expect(typeOf(code.findNodeAt(at(TEMPLATE, 'size')))).toBe('number');
    expect(hostCode && typeOf(hostCode.findNodeAt(at(FILES['src/page.ts'], 'label')))).toBe(
      ANGULAR >= 20 ? 'string' : undefined,
    );
    expect(code.section.getText()).toContain(MARKERS.ignore);
    expect(code.section.getText().match(MARKERS.variable)).not.toBeNull();
  });

  it("ties a template's diagnostic to its component, and can leave files out", () => {
    const owners = (list) => list.map((item) => getComponentFile(item).fileName).sort();
    expect(owners(program.getDiagnostics())).toEqual(
      ['other', 'page'].map((name) => fileOf(name).fileName),
    );
    const part = compile();
    part.analyseOnly(new Set(['page', 'module', 'other'].map((name) => fileOf(name).fileName)));
    part.generateBlocks(new Set([fileOf('page').fileName]));
    expect(owners(part.getDiagnostics([fileOf('page', part)]))).toEqual([fileOf('page').fileName]);
    expect(part.getTemplate(classOf('empty', part))).toBeUndefined();
    expect(
      part.current
        .getSourceFiles()
        .filter(({ fileName, text }) => fileName.includes('/src/other') && text.includes('absent')),
    ).toHaveSize(1);
  });

  it("gives TypeScript's resolutions and options", () => {
    expect(getResolvedImports(program.original, fileOf('module'))['./page']).toEqual([
      fileOf('page').fileName,
    ]);
    expect(listCompilerOptionNames(toolchain.ts)).toContain('strictNullChecks');
  });

  it("gives the binder's control flow, and what a file asked to have resolved", () => {
    program.current.getTypeChecker();
    const [test] = fileOf('flow').statements[0].body.statements;
    const read = test.thenStatement.statements[1].expression;
    const step = getFlowStepBefore(read);
    const [condition] = step.listPreviousSteps();
    expect([step.assigned.getText(), condition.condition.getText(), condition.isTrue]).toEqual([
      'b',
      'a',
      true,
    ]);
    expect(listModuleRequests(program.original, fileOf('module')).map(([name]) => name)).toContain(
      './page',
    );
  });

  it('gives resources, included files, and the comments that silence errors', () => {
    const read = createDirectoryReader(toolchain.ts, new TrackedFiles());
    expect(program.listResources(fileOf('page'))).toEqual([project.path('src/page.html')]);
    expect(read(project.root, ['.ts'], [], ['src/p*'])).toEqual([project.path('src/page.ts')]);
    expect(listDirectiveComments(fileOf('muted')).map(({ name }) => name)).toEqual([
      '@ts-nocheck',
      '@ts-ignore',
    ]);
    expect(
      getSuppressedDiagnostics(program.current, fileOf('muted')).map(({ code }) => code),
    ).toEqual([2322]);
  });

  it('emits one file with its template, and leaves the options as they were', () => {
    const options = { ...program.current.getCompilerOptions() };
    expect(program.emitJavaScript(fileOf('page'))).toMatch(/ɵɵdefineComponent[^]*ctx\.gone/);
    expect(program.emitDeclarations(fileOf('page'))).toContain('label: string');
    expect(program.current.getCompilerOptions()).toEqual(options);
  });

  it('marks what only a development build runs in the emitted code', () => {
    const javaScript = program.emitJavaScript(fileOf('page'));
    const kept = parseProductionStatements(toolchain.ts, javaScript).map((node) => node.getText());
    expect(javaScript).toContain('setClassMetadata');
    expect(kept.join()).toContain('defineComponent');
    expect(kept.join()).not.toContain('setClassMetadata');
  });

  it('generates `a?.b` in a form that we can read as an optional chain', () => {
    const { ts } = toolchain;
    const code = findGeneratedCode(program, classOf('chain'), false);
    const { section } = code;
    const access = unwrapOptionalChain(ts, code.findNodeAt({ start: 3, end: 13 }));
    const edits = createOptionalChainEdits(ts, section);
    const text = spliceAll(section.getSourceFile().text, edits, section.getStart(), section.end);
    expect(access.name.text).toBe('name');
    expect(text.replace(MARKERS.sequence, '')).toMatch(/user\)*\?\.name/);
  });

  it("states a library's directives in its declaration files", () => {
    const directives = program.listFiles().flatMap(readLibraryDirectives);
    expect(directives.find(({ name }) => name === 'NgIf')).toEqual(
      jasmine.objectContaining({ selector: '[ngIf]', isImportable: true }),
    );
  });

  describe("of TypeScript's checker", () => {
    const typeOf = (name) => {
      const { declarations } = fileOf('values').statements[2].declarationList;
      const declaration = declarations.find((item) => item.name.text === name);
      return program.current.getTypeChecker().getTypeAtLocation(declaration);
    };

    it('compares types, and finds global ones', () => {
      const checker = program.current.getTypeChecker();
      const event = findGlobalType(toolchain.ts, checker, 'Event');
      expect(isAssignable(checker, typeOf('click'), event)).toBeTrue();
      expect(isAssignable(checker, typeOf('date'), event)).toBeFalse();
    });

    it('shows the members that a symbol names', () => {
      expect(hasSymbolMember(typeOf('date'), 'toPrimitive')).toBeTrue();
      expect(hasSymbolMember(typeOf('click'), 'toPrimitive')).toBeFalse();
    });

    itSince(16, 'tells a signal from another function', () => {
      expect([isSignal(typeOf('count')), isSignal(typeOf('getter'))]).toEqual([true, false]);
    });
  });

  describe('where it has changed', () => {
    const run = (change) => new CompilerSession(changed(change), project.request).run();

    it('refuses to run without a member that it needs', () => {
      expect(() => run((compiler) => delete compiler.ignoreForDiagnostics)).toThrowError(
        /no longer has ignoreForDiagnostics[^]*Update ng-strict/,
      );
    });

    it('says so, and goes on, without one that it can spare', () => {
      const ts = { ...toolchain.ts };
      delete ts.optionDeclarations;
      const result = new CompilerSession({ ...toolchain, ts }, project.request).run();
      expect(result.notes.join()).toContain('has dropped optionDeclarations');
      expect(codes(result)).toEqual([
        'TS7006',
        'tsSuppression',
        'tsSuppression',
        'TS2339',
        'TS2339',
      ]);
    });

    it('fails where the spans are marked in another way', () => {
      const { ts } = toolchain;
      const respell = (compiler) => {
        const checker = compiler.getTemplateTypeChecker();
        const original = checker.getTypeCheckBlock.bind(checker);
        checker.getTypeCheckBlock = (owner) => {
          const text = original(owner)?.getText().replace(MARKERS.span, '/*$1-$2*/') ?? '';
          return ts.createSourceFile('block.ts', text, ts.ScriptTarget.Latest, true).statements[0];
        };
      };
      expect(run(() => {}).incomplete).toEqual([]);
      expect(run(respell).incomplete.join()).toContain('checks that need types saw nothing');
    });
  });
});
