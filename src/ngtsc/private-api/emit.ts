import type * as ts from 'typescript';
import type { NgOptions, Ts } from '../toolchain';

const EMIT_OPTIONS: ts.CompilerOptions = {
  noEmit: false,
  noEmitOnError: false,
  emitDeclarationOnly: false,
  removeComments: false,
  sourceMap: false,
  inlineSourceMap: false,
  declarationMap: false,
};

/** Matches the start of a call that Angular runs only under `ngDevMode` or `ngJitMode`. */
const DEBUG_GUARD =
  /^\((\(\) =>|function \(\)) \{\s*\(typeof ng(Dev|Jit)Mode === "undefined" \|\| ng\2Mode\) &&/;

/** Parses emitted JavaScript, and returns the statements that a production build keeps. */
export function parseProductionStatements(ts: Ts, javaScript: string): ts.Statement[] {
  const file = ts.createSourceFile('emitted.js', javaScript, ts.ScriptTarget.Latest, true);
  return file.statements.filter(
    (node) => !(ts.isExpressionStatement(node) && DEBUG_GUARD.test(node.getText())),
  );
}

/** Returns the options for emitting a program without type-checking it. */
export function toEmitOnlyOptions(options: NgOptions): NgOptions {
  // An error from either strict flag would make Angular leave a class uncompiled.
  return { ...options, noCheck: true, strictInjectionParameters: false, strictStandalone: false };
}

/** Returns what TypeScript writes for one file, with some options changed for this call only. */
export function emitFile(
  ts: Ts,
  program: ts.Program,
  file: ts.SourceFile,
  changes: ts.CompilerOptions,
  transformers?: ts.CustomTransformers,
): string | undefined {
  const { ModuleKind } = ts;
  // Mutating the options is the only way to change the emit settings of an existing program.
  const options = program.getCompilerOptions();
  const saved = { ...options };
  const isEsm = options.module !== undefined && options.module === ModuleKind.Preserve;
  Object.assign(options, EMIT_OPTIONS, isEsm ? {} : { module: ModuleKind.ESNext }, changes);
  let text: string | undefined;
  try {
    program.emit(file, (_name, content) => (text = content), undefined, false, transformers);
    return text;
  } finally {
    Object.keys(options).forEach((key) => key in saved || Reflect.deleteProperty(options, key));
    Object.assign(options, saved);
  }
}
