import { uniqueBy } from '../../util/collections';
import { compareText } from '../../util/words';
import { type ClassItem, hasKind, hasRole, type Item } from './code-graph';
import type { Need, Simulation } from './injector';
import type { Place } from './providers';

export interface InjectionProblem {
  readonly kind: 'missing' | 'cycle' | 'non-list';
  readonly place: Place;
  readonly message: string;
}

/** A place in the app that leads to a request, and the names on the way from the request to it. */
interface Origin {
  readonly place: Place;
  readonly names: readonly string[];
}

/** Turns what the injectors have recorded into messages for places in the app's own code. */
export function listProblems(
  { missing, cycles, nonLists, usage }: Simulation,
  isCreatedInCode: (component: ClassItem) => boolean,
): InjectionProblem[] {
  const listOrigins = (start: Need): Origin[] => {
    const seen = new Set<Need>();
    const visit = (need: Need, outer: readonly string[], later: readonly string[]): Origin[] =>
      seen.size === seen.add(need).size
        ? []
        : need.reasons.flatMap(({ name, place, inner, isConditional }) => {
            const { view, isMet } = need;
            // The condition may be what keeps this part of the view out where the token is missing.
            if (isConditional && view && (isMet ?? isCreatedInCode(view))) {
              return [];
            }
            const above = view ? [...outer, view.name ?? ''] : outer;
            const below = name ? [name, ...later] : later;
            return place
              ? { place, names: [...above, ...below] }
              : inner
                ? visit(inner, above, below)
                : [];
          });
    return visit(start, [], []);
  };
  const problems = [
    ...(usage.isApp ? missing : [])
      .filter(({ need }) => !need.optional)
      .flatMap(({ need, path }) =>
        listOrigins(need).map(({ place, names }): InjectionProblem => {
          const message = `Nothing provides ${need.token.name ?? ''} on the path ${[...path, ...names].join(' > ') || 'from the root'}, so ${place.site === undefined ? 'creating this throws' : 'Angular throws NG0201'}. ${getAdvice(need)}`;
          return { kind: 'missing', place, message };
        }),
      ),
    ...cycles.flatMap((cycle) => describeCycle(cycle) ?? []),
    ...nonLists.flatMap((need) =>
      listOrigins(need).map(({ place }): InjectionProblem => {
        const message = `This takes ${need.token.name ?? ''} for a list, and gets a single object. Add multi: true to its provider.`;
        return { kind: 'non-list', place, message };
      }),
    ),
  ];
  return uniqueBy(problems, ({ kind, place }) => kind + JSON.stringify(place));
}

/** Describes a cycle at its first injection, so that each cycle is one finding. */
function describeCycle(cycle: readonly Need[]): InjectionProblem | undefined {
  const [first] = cycle
    .flatMap(({ reasons: [reason] }, index) =>
      reason?.place?.site === undefined ? [] : { place: reason.place, index },
    )
    .sort(
      (a, b) =>
        compareText(a.place.file, b.place.file) || (a.place.site ?? 0) - (b.place.site ?? 0),
    );
  const names = cycle.map(({ reasons: [reason] }) => reason?.name);
  return (
    first && {
      kind: 'cycle',
      place: first.place,
      message: `This injection is part of a cycle, so Angular throws NG0200: ${[...names.slice(first.index), ...names.slice(0, first.index + 1)].join(' > ')}. Move what they share to a service of its own, or get one of them later, from an Injector.`,
    }
  );
}

function getAdvice({ token, host, self, skipSelf }: Need): string {
  if (skipSelf) {
    return 'The injection has skipSelf, so provide it further up, or make it optional.';
  }
  if (hasRole(token, 'Component', 'Directive')) {
    return `Put the element inside ${token.name ?? ''}, or make the injection optional.`;
  }
  if (self ?? host) {
    return `The injection is limited to ${self ? 'its own element' : 'this template and its viewProviders'}, so provide it there.`;
  }
  return isOwnService(token)
    ? "Give it providedIn: 'root', or add it to the providers of the app or of a step of this path."
    : 'Add its provider to the app, or to a step of this path. Or make the injection optional.';
}

function isOwnService(token: Item): boolean {
  return hasKind(token, 'class') && !token.module.isPackage && token.value.role !== 'Pipe';
}
