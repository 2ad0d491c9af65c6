import type { CandidateFix } from '../../fixes/verify/edit-set';
import { listClaims, OutputComparer } from '../../fixes/verify/compare-output';
import type { FixTrial, FormatFile } from '../../fixes/verify/trial';
import { createOverlay } from '../../fixes/verify/verified-fixes';
import type { ProgramRequest } from '../../model/request';
import { memoize, uniqueBy } from '../../util/collections';
import { Crash } from '../../util/crash';
import { UserError } from '../../util/user-error';
import { formatProgramName } from '../../workspace/all-requests';
import type { FixHost } from './fix-program';

/** Compares what the programs of a workspace emit before and after the fixes. */
export class OutputProof {
  /** Messages for the user about comparisons that did not finish. */
  readonly notes = new Set<string>();
  private readonly getComparer = memoize<ProgramRequest, OutputComparer>(
    () => new OutputComparer(this.format),
  );

  /**
   * @param builds The programs to emit. Each is used for the files that those before it lack.
   * @param libraries The programs whose exports must stay as they are.
   * @param earlierTexts The texts that the fixes start from, where they differ from the disk.
   */
  constructor(
    private readonly builds: readonly ProgramRequest[],
    private readonly libraries: readonly ProgramRequest[],
    private readonly format: FormatFile,
    private readonly host: FixHost,
    private readonly earlierTexts: ReadonlyMap<string, string> = new Map(),
  ) {}

  /**
   * Returns the safe fixes that change the JavaScript, the unsafe fixes that change an i18n
   * message, and any fix that changes a library's public API.
   */
  readonly findOutputChangingFixes = async (trial: FixTrial): Promise<CandidateFix[]> => {
    const rejected: CandidateFix[] = [];
    let unproven = trial.candidates;
    for (const request of this.builds) {
      if (unproven.length > 0) {
        rejected.push(...(await this.compare(request, trial, listClaims(unproven))));
        const comparer = this.getComparer(request);
        unproven = unproven.filter(({ edits }) =>
          edits.some(({ file }) => !comparer.hasEmitted(file)),
        );
      }
    }
    const getEntries = ({ bundler }: ProgramRequest): string =>
      JSON.stringify(bundler?.libraryEntries);
    for (const library of uniqueBy(this.libraries, getEntries)) {
      const { candidates } = trial;
      rejected.push(...(await this.compare(library, trial, [{ part: 'api', candidates }])));
    }
    return rejected;
  };

  private async compare(
    request: ProgramRequest,
    trial: FixTrial,
    claims: ReturnType<typeof listClaims>,
  ): Promise<CandidateFix[]> {
    const { compilers, isCancelled, onStep } = this.host;
    const name = formatProgramName(request);
    onStep(`${name}: comparing the JavaScript`);
    const client = compilers.take({ request });
    try {
      return await this.getComparer(request).findFixesThatBreakClaims(
        claims,
        trial,
        (texts, only) =>
          isCancelled()
            ? Promise.reject(new Crash('It was cancelled.'))
            : client.emit(
                {
                  ...request.overlay,
                  ...createOverlay(
                    request.workspaceRoot,
                    new Map([...this.earlierTexts, ...texts]),
                  ),
                },
                only,
              ),
      );
    } catch (error) {
      if (!(error instanceof Crash || error instanceof UserError)) {
        throw error;
      }
      this.notes.add(
        `Not verified: the JavaScript of ${name} could not be compared. ${error.message}`,
      );
      return claims.flatMap(({ candidates }) => candidates);
    } finally {
      await compilers.release(client);
    }
  }
}
