import type * as ts from 'typescript';
import type { Rendering, Renderings } from '../../model/check';
import type { Element, Expression } from '../../model/template-nodes';
import { ancestorsOf, withoutParentheses } from '../../model/template-walk';
import { type Splice, spliceAll } from '../../util/files/splice';
import { MARKERS, createOptionalChainEdits } from '../../ngtsc/private-api/type-check-block';
import type { Ts } from '../../ngtsc/toolchain';
import { type GeneratedCode, removeMarkers } from '../../ngtsc/template/generated-code';
import { createPruningEdits } from './prune';

/** The longest chain of outlets to follow. Templates beyond that keep their `any` variables. */
const MAX_ROUNDS = 6;

/**
 * Declarations that the copied type-check blocks use.
 *
 * - `_ngsKeep` stops `'a'` in an object literal from widening to `string`.
 * - `_NgsGet` is the type of one key of a context.
 * - `_NgsItem` is the row type of an array, or of an Observable of arrays.
 * - `_ngsRows` turns a table's data source into the context of one row.
 * - `_NgsRow` treats rows of `unknown`, `object` or `{}` as `any`, because such a type says no more.
 * - `_NgsOrAny` falls back to `any` if a type is only `undefined`.
 */
export const RETYPE_HELPERS = `
declare function _ngsKeep<V extends string | number | boolean | bigint | symbol | object | null | undefined | void, T extends { [key: string]: V }>(value: T): T;
type _NgsGet<C, K extends string> = C extends null | undefined ? undefined : K extends keyof C ? C[K] : undefined;
type _NgsItem<T> = T extends readonly (infer R)[] ? R : T extends { forEach(next: (value: infer V) => void, ...rest: any[]): Promise<void> } ? (V extends readonly (infer R)[] ? R : never) : any;
declare function _ngsRows<T>(source: T): { $implicit: _NgsRow<T extends null | undefined ? never : T extends { connect(...rest: any[]): infer S } ? _NgsItem<S> : _NgsItem<T>> };
type _NgsRow<T> = [keyof T] extends [never] ? (object extends T ? any : _NgsOrAny<T>) : _NgsOrAny<T>;
type _NgsOrAny<T> = [T] extends [undefined] ? any : T;
`;

/** The copies of one type-check block, one for each round of type propagation. */
export interface RetypeRounds {
  /** The first copy has only Angular's own types. The last has every type that can be inferred. */
  readonly copies: readonly string[];
  /** Maps the offset of a template variable to its name in the last copy. */
  readonly names: ReadonlyMap<number, string>;
}

/**
 * Creates copies of a type-check block, to be placed one after another in the same function. Each
 * copy stores the contexts that its outlets pass in `var`s, and the next copy derives the types of
 * its template variables from those `var`s. That way a recursive template gets its types without a
 * declaration that refers to itself.
 */
export function createRetypeRounds(
  ts: Ts,
  generatedCode: GeneratedCode,
  renderings: Renderings,
): RetypeRounds {
  const { section } = generatedCode;
  const outlets = [...renderings.values()].flat();
  const ids = new Map(outlets.map((outlet, id) => [outlet, id]));
  const names = new Map<number, string>();
  const copies: string[] = [];
  const pruningEdits = createPruningEdits(ts, section, [
    ...renderings.keys(),
    ...outlets.flatMap(({ context }) => context ?? []),
  ]);
  const chains = createOptionalChainEdits(ts, section).filter(
    ({ start }) => !pruningEdits.some((cut) => cut.start <= start && start < cut.end),
  );
  const getEditedText = (node: ts.Node, extraEdits: readonly Splice[] = []): string => {
    const containedChains = chains.filter(
      ({ start, end }) => node.getStart() <= start && end <= node.end,
    );
    return spliceAll(
      node.getSourceFile().text,
      [...containedChains, ...extraEdits],
      node.getStart(),
      node.end,
    );
  };
  let recordedOutlets: Rendering[] = [];
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const typedTemplates = [...renderings]
      .filter(([, own]) => own.some((outlet) => recordedOutlets.includes(outlet)))
      .map(([template]) => template);
    const readyOutlets = outlets.filter(({ outlet }) =>
      [...ancestorsOf(outlet)].every(
        (outer) => !renderings.has(outer as Element) || typedTemplates.includes(outer as Element),
      ),
    );
    const getContextVariableName = (outlet: Rendering, inRound: number): string =>
      `_ngs${ids.get(outlet) ?? 0}_${inRound}`;
    const splices: Splice[] = [];

    for (const outlet of readyOutlets.filter(({ context }) => context)) {
      const value = withoutParentheses(outlet.context as Expression);
      const node = generatedCode.findNodeAt(value);
      const statement = ts.findAncestor(
        node,
        ({ parent }) => ts.isBlock(parent) || ts.isCaseOrDefaultClause(parent),
      );
      const code = node ? removeMarkers(getEditedText(node)) : 'null! as any';
      const start = statement?.getStart() ?? section.getStart();
      splices.push({
        start,
        end: start,
        text: `var ${getContextVariableName(outlet, round)} = ${outlet.isRows ? '_ngsRows' : value.kind === 'object' ? '_ngsKeep' : ''}(${code}) ${MARKERS.ignore}; `,
      });
    }
    for (const template of typedTemplates) {
      const own = (renderings.get(template) ?? []).filter((outlet) =>
        recordedOutlets.includes(outlet),
      );
      for (const variable of template.attributes.filter(({ form }) => form === 'variable')) {
        const declaration = generatedCode.findNodeAt(variable.nameSpan)?.parent;
        if (declaration && ts.isVariableDeclaration(declaration) && declaration.initializer) {
          const key = JSON.stringify(variable.value);
          const union = own
            .map((outlet) =>
              outlet.context
                ? `_NgsGet<typeof ${getContextVariableName(outlet, round - 1)}, ${key}>`
                : 'undefined',
            )
            .join(' | ');
          // A key that no outlet passes is one mistake, so avoid an error for each use of it.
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
    copies.push(
      getEditedText(section, [...pruningEdits, ...splices]).replace(
        MARKERS.variable,
        `$&_${round}`,
      ),
    );
    if (readyOutlets.length === recordedOutlets.length) {
      break;
    }
    recordedOutlets = readyOutlets;
  }
  return { copies, names };
}
