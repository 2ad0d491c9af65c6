import type { Finding, TypeChange } from '../../model/finding';
import { SCOPE_SEPARATOR } from '../../model/identity';
import { computeLazily, indexBy } from '../../util/collections';
import type { CandidateFix, GetFileText } from './edit-set';
import { listFindingFiles } from './new-finding-tracer';

/** A name that more source files have is common, and counts only beside the name of its class. */
const COMMON_NAME = 20;
const UNTYPED_PARAMETER = 'TS7006';

/** Guesses which source files use a declaration, by the names that they or their templates have. */
export class MentionFinder {
  private readonly sourcesByFile: Map<string, (readonly string[])[]>;

  /**
   * @param sources Each source file, followed by its templates.
   * @param findings The findings before any fix.
   */
  constructor(
    private readonly sources: readonly (readonly string[])[],
    private readonly findings: readonly Finding[],
    private readonly getText: GetFileText,
  ) {
    this.sourcesByFile = indexBy(sources, (files) => files);
  }

  /** Returns the sources that a fix edits, and those that may use a declaration which it changes. */
  findTouchedSources({ finding, edits, retypes = [] }: CandidateFix): string[] {
    const own = [...listFindingFiles(finding), ...edits.map(({ file }) => file)];
    return [
      ...own.flatMap((file) => this.sourcesByFile.get(file) ?? []).map(([source = '']) => source),
      ...retypes.flatMap((change) => this.findUsers(change)),
    ];
  }

  /**
   * Finds the functions with an untyped parameter that are called from a file in which a fix writes
   * a type, so that their arguments may be known now. Returns the file and the users of each.
   */
  findUntypedReceivers(fixes: readonly CandidateFix[]): { file: string; users: string[] }[] {
    const typed = new Set(
      fixes.flatMap(({ retypes = [] }) =>
        retypes.filter(({ kind }) => !kind).map(({ file }) => file),
      ),
    );
    return (typed.size > 0 ? this.findings : [])
      .filter(({ code }) => code === UNTYPED_PARAMETER)
      .map(({ file, identity }) => {
        const [owner = '', name = owner] = identity?.scope.split(SCOPE_SEPARATOR) ?? [];
        return { file, users: this.findUsers({ owner, name }) };
      })
      .filter(({ users }) => users.some((user) => typed.has(user)));
  }

  private findUsers({ name, owner }: Pick<TypeChange, 'name' | 'owner'>): string[] {
    const findMentions = (word: string): string[] =>
      (this.getIndex().get(word) ?? []).map(([source = '']) => source);
    const named = findMentions(name === 'constructor' ? owner : name);
    const withOwner = named.length > COMMON_NAME ? new Set(findMentions(owner)) : undefined;
    return named.filter((source) => withOwner?.has(source) ?? true);
  }

  private readonly getIndex = computeLazily(() =>
    indexBy(
      this.sources,
      (files) =>
        files
          .map(this.getText)
          .join(' ')
          .match(/[\w$#]+/g) ?? [],
    ),
  );
}
