import { UserError } from '../util/user-error';

export const LSP_USAGE =
  'ng-strict lsp --stdio\n\n  Shows the findings in an editor, as a language server.';

/**
 * Runs `ng-strict lsp`. The server is imported lazily, so no other command loads the LSP library.
 */
export async function runLspCommand(args: readonly string[]): Promise<number> {
  // Language clients may add `--clientProcessId=123` or `--clientProcessId 123`.
  const unknownArgs = args.filter((arg) => !/^(--stdio|--clientProcessId(=\d+)?|\d+)$/.test(arg));
  if (!args.includes('--stdio') || unknownArgs.length > 0) {
    throw new UserError(
      'ng-strict lsp',
      'it speaks to an editor over standard input and output only.',
      'Have the editor run `ng-strict lsp --stdio`.',
    );
  }
  (await import('../lsp/main')).serve();
  return 0;
}
