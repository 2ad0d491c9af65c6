import type * as ts from 'typescript';
import type { NgOptions, Ts } from './toolchain';

const DEBUG_GUARD =
  /^\((\(\) =>|function \(\)) \{\s*\(typeof ng(Dev|Jit)Mode === "undefined" \|\| ng\2Mode\) &&/;

/** Parses emitted JavaScript, and gives the statements that a production build keeps. */
export function productionStatements(ts: Ts, javaScript: string): ts.Statement[] {
  const file = ts.createSourceFile('emitted.js', javaScript, ts.ScriptTarget.Latest, true);
  return file.statements.filter(
    (node) => !(ts.isExpressionStatement(node) && DEBUG_GUARD.test(node.getText())),
  );
}

/** The same program, to be emitted without being type-checked. */
export function forEmitting(options: NgOptions): NgOptions {
  // An error from either of the last two makes Angular leave a class uncompiled.
  return { ...options, noCheck: true, strictInjectionParameters: false, strictStandalone: false };
}
