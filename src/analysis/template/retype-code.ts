import type * as ts from 'typescript';
import type { Rendering, Renderings } from '../../model/check';
import type { Element, Expression } from '../../model/template-nodes';
import { ancestorsOf, withoutParentheses } from '../../model/template-walk';
import { type Splice, spliceAll } from '../../util/files/splice';
import { MARKS, optionalChainsIn } from '../../ngtsc/private-api/type-check-block';
import type { Ts } from '../../ngtsc/toolchain';
import { type GeneratedCode, withoutMarks } from '../../ngtsc/template/generated-code';
import { cutsOutside } from './prune';

/** Templates that reach one another through more outlets than this keep their `any`. */
const MAX_ROUNDS = 6;

/** `_ngsKeep` keeps `'a'` in a literal from widening to `string`. */
export const HELPERS = `
declare function _ngsKeep<V extends string | number | boolean | bigint | symbol | object | null | undefined | void, T extends { [key: string]: V }>(value: T): T;
type _NgsGet<C, K extends string> = C extends null | undefined ? undefined : K extends keyof C ? C[K] : undefined;
type _NgsItem<T> = T extends readonly (infer R)[] ? R : T extends { forEach(next: (value: infer V) => void, ...rest: any[]): Promise<void> } ? (V extends readonly (infer R)[] ? R : never) : any;
declare function _ngsRows<T>(source: T): { $implicit: _NgsOrAny<T extends null | undefined ? never : T extends { connect(...rest: any[]): infer S } ? _NgsItem<S> : _NgsItem<T>> };
type _NgsOrAny<T> = [T] extends [undefined] ? any : T;
`;

export interface Rounds {
  /** The first has the types that Angular gives, and the last has all the types that can be had. */
  readonly copies: readonly string[];
  /** From the offset of a variable to its name in the last copy. */
  readonly names: ReadonlyMap<number, string>;
}

/**
 * Copies of a type-check block, to stand one after another in its function. Each records the
 * contexts that its outlets pass in `var`s, from which the next types its template variables. So
 * a recursive template gets its types without any declaration that refers to itself.
 */
export function roundsOf(ts: Ts, index: GeneratedCode, renderings: Renderings): Rounds {
  const { section } = index;
  const outlets = [...renderings.values()].flat();
  const ids = new Map(outlets.map((outlet, id) => [outlet, id]));
  const names = new Map<number, string>();
  const copies: string[] = [];
  const cuts = cutsOutside(ts, section, [
    ...renderings.keys(),
    ...outlets.flatMap(({ context }) => context ?? []),
  ]);
  const chains = optionalChainsIn(ts, section).filter(
    ({ start }) => !cuts.some((cut) => cut.start <= start && start < cut.end),
  );
  const textOf = (node: ts.Node, more: readonly Splice[] = []): string => {
    const own = chains.filter(({ start, end }) => node.getStart() <= start && end <= node.end);
    return spliceAll(node.getSourceFile().text, [...own, ...more], node.getStart(), node.end);
  };
  let fed: Rendering[] = [];
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const typed = [...renderings]
      .filter(([, own]) => own.some((outlet) => fed.includes(outlet)))
      .map(([template]) => template);
    const ready = outlets.filter(({ outlet }) =>
      [...ancestorsOf(outlet)].every(
        (outer) => !renderings.has(outer as Element) || typed.includes(outer as Element),
      ),
    );
    const recordOf = (outlet: Rendering, inRound: number): string =>
      `_ngs${ids.get(outlet) ?? 0}_${inRound}`;
    const splices: Splice[] = [];

    for (const outlet of ready.filter(({ context }) => context)) {
      const value = withoutParentheses(outlet.context as Expression);
      const node = index.nodeAt(value);
      const statement = ts.findAncestor(
        node,
        ({ parent }) => ts.isBlock(parent) || ts.isCaseOrDefaultClause(parent),
      );
      const code = node ? withoutMarks(textOf(node)) : 'null! as any';
      const start = statement?.getStart() ?? section.getStart();
      splices.push({
        start,
        end: start,
        text: `var ${recordOf(outlet, round)} = ${outlet.isRows ? '_ngsRows' : value.kind === 'object' ? '_ngsKeep' : ''}(${code}) ${MARKS.ignore}; `,
      });
    }
    for (const template of typed) {
      const own = (renderings.get(template) ?? []).filter((outlet) => fed.includes(outlet));
      for (const variable of template.attributes.filter(({ form }) => form === 'variable')) {
        const declaration = index.nodeAt(variable.nameSpan)?.parent;
        if (declaration && ts.isVariableDeclaration(declaration) && declaration.initializer) {
          const key = JSON.stringify(variable.value);
          const union = own
            .map((outlet) =>
              outlet.context
                ? `_NgsGet<typeof ${recordOf(outlet, round - 1)}, ${key}>`
                : 'undefined',
            )
            .join(' | ');
          // A key that nothing passes is one mistake, not one for each use.
          const isPassed = own.some(
            ({ context }) => context?.kind === 'object' && context.keys.includes(variable.value),
          );
          const type = isPassed ? union : `_NgsOrAny<${union}>`;
          // Without the annotation, TypeScript 4.8 widens a literal.
          splices.push({
            start: declaration.initializer.pos - 1,
            end: declaration.initializer.end,
            text: `: ${type} = null! as (${type})`,
          });
          names.set(variable.start, `${(declaration.name as ts.Identifier).text}_${round}`);
        }
      }
    }
    copies.push(textOf(section, [...cuts, ...splices]).replace(MARKS.variable, `$&_${round}`));
    if (ready.length === fed.length) {
      break;
    }
    fed = ready;
  }
  return { copies, names };
}
