import { distance } from 'fastest-levenshtein';
import type { FileFacts, PathSegment, Route, RouteItem } from '../../model/check';
import { groupBy, computeLazily } from '../../util/collections';
import { NG_MODULE_SUFFIX, ROUTED_MODULES_LIST, ROOT_LIST } from './reader';

/** What counts as a match, besides the routes whose paths match exactly. */
type Leniency = 'none' | 'not-found page' | 'misspellings';

/** The routes of an app, assembled from the facts of its files. */
export class RouteTable {
  private readonly lists: ReadonlyMap<string, readonly RouteItem[]>;

  constructor(private readonly facts: readonly FileFacts[]) {
    const groups = groupBy(
      facts.flatMap(({ routes }) => Object.entries(routes)),
      ([name]) => name,
    );
    this.lists = new Map(
      [...groups].map(([name, sameNameLists]) => [
        name,
        sameNameLists.flatMap(([, items]) => items),
      ]),
    );
  }

  /** Whether a known route renders a page for a path. An undefined segment means any value. */
  hasPageFor(segments: readonly (string | undefined)[]): boolean {
    const matches = (items: readonly RouteItem[], from: number, depth: number): boolean =>
      this.listPlainRoutes(items).some((route) => {
        const parts = splitPath(route);
        const end = from + parts.length;
        // Do not count `**` or a leading parameter: they would also match pages that the server
        // handles.
        const segmentsMatch = parts.every((part, index) =>
          part.startsWith(':') ? from + index > 0 : part === segments[from + index],
        );
        return (
          segmentsMatch &&
          end <= segments.length &&
          ((route.isPage && end === segments.length) ||
            (depth < MAX_DEPTH && matches(route.children, end, depth + 1)))
        );
      });
    return matches([ROOT_LIST], 0, 0);
  }

  /**
   * Whether all routes are known and no route matches the path. With `isPrefix`, no route may match
   * a longer path that starts with these segments either.
   */
  hasNoRouteFor(
    segments: readonly PathSegment[],
    isPrefix: boolean,
    start: readonly RouteItem[] = [ROOT_LIST],
  ): boolean {
    const last = segments.at(-1);
    // At the end of a URL, a string may be empty, a query or any longer path.
    if (typeof last === 'object' && last.mayHaveSlashes) {
      return this.hasNoRouteFor(segments.slice(0, -1), true);
    }
    const areAllRoutesKnown =
      this.lists.has(ROOT_LIST) && !this.facts.some(({ changesRoutes }) => changesRoutes);
    if (!areAllRoutesKnown || segments.length === 0) {
      return false;
    }
    const paths = expandValues(segments);
    const mayMatch = (leniency: Leniency): boolean =>
      paths.some((path) => this.mayMatch(start, path, isPrefix, leniency));
    // Apps go to the "not found" page on purpose by a path that matches nothing else. So a path that
    // ends there is wrong only if it is close to the path of another route.
    return (
      !mayMatch('none') &&
      (!mayMatch('not-found page') || (mayMatch('misspellings') && !segments.some(namesErrorPage)))
    );
  }

  /** Whether a relative redirect matches none of its route's siblings, wherever the app uses it. */
  redirectsNowhere(path: string, redirect: string, segments: readonly PathSegment[]): boolean {
    const seen = new Set<Route>();
    const visit = (items: readonly RouteItem[]): boolean[] => {
      const { routes, hasUnknown } = this.resolveRoutes(items);
      const others = routes.filter((route) => route.path !== path || route.redirect !== redirect);
      const isHere = others.length < routes.length;
      return [
        ...(isHere ? [!hasUnknown && this.hasNoRouteFor(segments, true, others)] : []),
        ...routes.flatMap((route) =>
          seen.size < seen.add(route).size ? visit(route.children) : [],
        ),
      ];
    };
    const results = visit([ROOT_LIST]);
    return results.length > 0 && results.every(Boolean);
  }

  /** Whether some route may match a path. An undefined segment means any value. */
  private mayMatch(
    start: readonly RouteItem[],
    segments: readonly (string | undefined)[],
    isPrefix: boolean,
    leniency: Leniency,
  ): boolean {
    const matchesPart = (part: string, segment: string | undefined): boolean =>
      segment === undefined ||
      part.startsWith(':') ||
      part === segment ||
      (leniency === 'misspellings' && isMisspelling(segment, part));
    const visit = (items: readonly RouteItem[], from: number, depth: number): boolean => {
      const { routes, hasUnknown } = this.resolveRoutes(items);
      return (
        hasUnknown ||
        depth >= MAX_DEPTH ||
        routes.some((route) => {
          const parts = splitPath(route);
          const wildcard = parts.indexOf('**');
          const fixed = wildcard < 0 ? parts : parts.slice(0, wildcard);
          const end = from + fixed.length;
          const segmentsMatch = fixed.every((part, index) =>
            from + index < segments.length ? matchesPart(part, segments[from + index]) : isPrefix,
          );
          return (
            segmentsMatch &&
            (wildcard >= 0
              ? !route.isNotFound || leniency === 'not-found page'
              : end >= segments.length || visit(route.children, end, depth + 1))
          );
        })
      );
    };
    return visit([...start, ...this.listUnreachedModules()], 0, 0);
  }

  /**
   * Whether the router binds component inputs, and some route renders the component without a
   * parameter or a key of `data`, `resolve` or `resources` for this input.
   */
  omitsInput(component: string, input: string): boolean {
    const someRouteOmitsInput = (items: readonly RouteItem[], depth: number): boolean =>
      depth < MAX_DEPTH &&
      this.listPlainRoutes(items).some((route) => {
        // A child route may inherit the values of its parent.
        const providedNames = [
          ...(route.keys ?? []),
          ...splitPath(route)
            .filter((part) => part.startsWith(':'))
            .map((part) => part.slice(1)),
        ];
        return (
          !providedNames.includes(input) &&
          !providedNames.includes('*') &&
          (route.component === component || someRouteOmitsInput(route.children, depth + 1))
        );
      });
    return (
      this.facts.some(({ bindsRoutedInputs }) => bindsRoutedInputs) &&
      someRouteOmitsInput([ROOT_LIST], 0)
    );
  }

  /**
   * Lists the NgModules that have routes but are not known to be reachable from the root. They
   * could be imported anywhere.
   */
  private readonly listUnreachedModules = computeLazily(() => {
    const seen = new Set<string>();
    const visit = (items: readonly RouteItem[]): void =>
      this.resolveRoutes(items, seen).routes.forEach(({ children }) => visit(children));
    visit([ROOT_LIST]);
    return (this.lists.get(ROUTED_MODULES_LIST) ?? []).filter((name) => !seen.has(name as string));
  });

  /**
   * Lists the routes that name no outlet. Earlier releases read only these, and reporting on the
   * others would add errors to an upgraded app.
   */
  private listPlainRoutes(items: readonly RouteItem[]): Route[] {
    return this.resolveRoutes(items).routes.filter(({ hasOutlet }) => !hasOutlet);
  }

  /** Resolves list names into the routes that they contain, without descending into children. */
  private resolveRoutes(
    items: readonly RouteItem[],
    seen = new Set<string>(),
  ): { routes: Route[]; hasUnknown: boolean } {
    const found = { routes: [] as Route[], hasUnknown: false };
    const visit = (item: RouteItem): void => {
      if (typeof item !== 'string') {
        found.routes.push(item);
      } else if (!seen.has(item)) {
        seen.add(item);
        this.lists.get(item)?.forEach(visit);
        found.hasUnknown ||= !this.lists.has(item) && !item.endsWith(NG_MODULE_SUFFIX);
      }
    };
    items.forEach(visit);
    return found;
  }
}

/** Limits the recursion, because a route list can contain itself as children. */
const MAX_DEPTH = 12;

function splitPath({ path }: Route): string[] {
  return path.split('/').filter(Boolean);
}

/**
 * Lists the paths that segments can stand for, with undefined for each unknown segment. A value
 * that may contain slashes is tried as one to three segments.
 */
function expandValues([first, ...rest]: readonly PathSegment[]): (string | undefined)[][] {
  if (first === undefined) {
    return [[]];
  }
  const starts =
    typeof first === 'string'
      ? [[first]]
      : (first.mayHaveSlashes ? [1, 2, 3] : [1]).map((count) =>
          Array<undefined>(count).fill(undefined),
        );
  return expandValues(rest).flatMap((end) => starts.map((start) => [...start, ...end]));
}

function namesErrorPage(segment: PathSegment): boolean {
  return typeof segment === 'string' && /^(\*\*|error|\d{3})$|404|not.?found/i.test(segment);
}

/** Whether two words differ in one letter, in two letters of a long word, or by a swap. */
function isMisspelling(word: string, intended: string): boolean {
  const [a, b] = [word.toLowerCase(), intended.toLowerCase()];
  const sortLetters = (text: string): string => text.split('').sort().join('');
  return distance(a, b) <= (a.length > 5 || sortLetters(a) === sortLetters(b) ? 2 : 1);
}
