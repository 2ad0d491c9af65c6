import { indexBy, memoize } from '../util/collections';
import {
  type FileRecord,
  listImportedFiles,
  listImportsForExports,
  type RecordedImports,
} from './snapshot';

export type OrderedRecord = RecordedImports & Pick<FileRecord, 'orderDependence'>;

/**
 * Groups the files whose errors depend on each other through the order in which TypeScript checks
 * them. A run that checks a whole group in the order of the program gets a cold run's errors for it.
 */
export class CheckOrder {
  private readonly positions: ReadonlyMap<string, number>;
  /** The group of each file that is in one. The members of a group share one array. */
  private readonly groups = new Map<string, readonly string[]>();

  /** @param order The files in the order of the whole program. */
  constructor(
    private readonly records: Readonly<Record<string, OrderedRecord>>,
    order: Iterable<string>,
  ) {
    this.positions = new Map([...order].map((file, index) => [file, index]));
    const entries = Object.entries(records);
    const dependent = entries.flatMap(([file, { orderDependence }]) =>
      orderDependence ? { file, ...orderDependence } : [],
    );
    const placesByType = indexBy(dependent, ({ iteratedTypes }) => iteratedTypes);
    placesByType.forEach((places) => this.join(places.map(({ file }) => file)));
    for (const { file, iteratedTypes, iteratesForImporters, isCircular } of dependent) {
      const competes =
        new Set(iteratedTypes).size < iteratedTypes.length ||
        iteratedTypes.some((type) => placesByType.get(type)?.length !== 1);
      const reach = competes ? iteratesForImporters : undefined;
      if (reach ?? isCircular) {
        const needed = isCircular ? this.collectNeededFiles(file) : undefined;
        this.join([
          file,
          ...this.listViewers(file).filter(
            (viewer) => reach === 'all' || this.compare(viewer, file) < 0 || needed?.has(viewer),
          ),
        ]);
      }
    }
  }

  /** Lists a file and those that must be checked with it, in the order of the program. */
  getGroup(file: string): readonly string[] {
    return this.groups.get(file) ?? [file];
  }

  /** Adds the rest of each file's group, and sorts all into the order of the program. */
  addGroups(files: Iterable<string>): string[] {
    const groups = new Set([...files].map((file) => this.getGroup(file)));
    return [...new Set([...groups].flat())].sort(this.compare);
  }

  /** Whether a file's place matters and is unknown, as it is if only a `/// <reference>` loads it. */
  isUnplaced(file: string): boolean {
    return this.getGroup(file).length > 1 && !this.positions.has(file);
  }

  private join(files: readonly string[]): void {
    const group = this.addGroups(files);
    group.forEach((file) => this.groups.set(file, group));
  }

  /** Lists the files whose check can make TypeScript infer the types that a file exports. */
  private listViewers(file: string): string[] {
    const exposing = new Set([file]);
    const listUsers = (getImports: typeof listImportedFiles, name: string): string[] =>
      this.indexUsers(getImports).get(name) ?? [];
    exposing.forEach((name) =>
      listUsers(listImportsForExports, name).forEach((user) => exposing.add(user)),
    );
    return [...new Set([...exposing].flatMap((name) => listUsers(listImportedFiles, name)))];
  }

  /** Collects the files that a file's exported types need, directly or not. */
  private collectNeededFiles(file: string): Set<string> {
    const needed = new Set([file]);
    needed.forEach((name) =>
      listImportsForExports(this.records[name]).forEach((other) => needed.add(other)),
    );
    return needed;
  }

  private readonly indexUsers = memoize((getImports: typeof listImportedFiles) =>
    indexBy(Object.keys(this.records), (file) => getImports(this.records[file])),
  );

  private readonly compare = (a: string, b: string): number =>
    (this.positions.get(a) ?? -1) - (this.positions.get(b) ?? -1);
}
