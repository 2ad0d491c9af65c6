import type { SourceSummary } from '../../model/code-summary';
import type { Toolchain } from '../../ngtsc/toolchain';
import { computeLazily, groupBy } from '../../util/collections';
import type { TrackedFiles } from '../../util/files/tracked-files';
import { ChangeDetection } from './change-detection';
import { type ClassItem, CodeGraph, hasKind, hasRole } from './code-graph';
import { Environments } from './environments';
import { lookUp, type Simulation } from './injector';
import { PackageModules } from './package-modules';
import { type InjectionProblem, listProblems } from './problems';
import type { ProviderSet } from './provider-set';
import { Providers } from './providers';
import { Scopes } from './scopes';
import { ServerRendering } from './server-rendering';
import { Usage } from './usage';
import { Views } from './views';

/** An export of a package. */
export type TokenName = readonly [from: string, name: string];

/** What the model is read with. */
export interface ModelTools {
  readonly toolchain: Toolchain;
  readonly files: TrackedFiles;
}

/** The model that was made last. A run that checks only a few files asks for it several times. */
let latest: { summaries: ReadonlySet<SourceSummary>; model: AppModel } | undefined;

export function getAppModel(summaries: readonly SourceSummary[], tools: ModelTools): AppModel {
  const known = latest?.summaries;
  if (!latest || known?.size !== summaries.length || !summaries.every((item) => known.has(item))) {
    latest = { summaries: new Set(summaries), model: new AppModel(summaries, tools) };
  }
  return latest.model;
}

/** A model of the app's injectors and templates. Classes are named by their `file#name`. */
export class AppModel {
  private readonly graph: CodeGraph;
  private readonly scopes: Scopes;
  private readonly angularMajor: number;

  constructor(summaries: readonly SourceSummary[], { toolchain, files }: ModelTools) {
    this.graph = new CodeGraph(summaries, new PackageModules(toolchain.ts, files));
    this.angularMajor = parseInt(toolchain.versions.angular);
    this.scopes = new Scopes(toolchain.ng, this.graph);
  }

  listInjectionProblems(file: string): InjectionProblem[] {
    return this.getProblemsByFile().get(file) ?? [];
  }

  /** Whether the app can reach none of the declarations of a file that has some. */
  isUnusedFile(file: string): boolean {
    return this.listUnusedFiles().has(file);
  }

  /** Whether code outside a component may get hold of it, and set one of its properties. */
  mayBeAssignedFromOutside(id: string, property: string): boolean {
    const { graph, scopes } = this;
    const item = this.findClass(id);
    if (!item || this.simulate().isCreatedInCode(item)) {
      return true;
    }
    const assigners = new Set(
      [...graph.sources].flatMap(([module, summary]) =>
        summary.assignedProperties.includes(property) ? module : [],
      ),
    );
    const showsItem = (other: ClassItem): boolean =>
      scopes.listUsedClasses(other).some((used) => used === item || used.name === 'RouterOutlet');
    return (
      [...assigners].some((module) =>
        Object.keys(module.imports).some((name) => graph.findInApp(module, name) === item),
      ) || graph.listClasses().some((other) => assigners.has(other.module) && showsItem(other))
    );
  }

  /**
   * Whether the directives of an element may provide a token.
   *
   * @param count The number of directives that the compiler has found on the element.
   */
  mayElementProvide(id: string, tag: string, count: number, token: TokenName): boolean {
    const component = this.findClass(id);
    const directives = component ? this.scopes.listDirectives(component, tag) : [];
    return (
      !component ||
      directives.length < count ||
      (token[1] === 'NG_VALUE_ACCESSOR' && directives.some((item) => this.maySetAccessor(item))) ||
      this.mayProvide(component, directives.map(this.getViews().getProviders), token)
    );
  }

  /** Whether the `viewProviders` of a component may have a token. */
  mayViewProvide(id: string, token: TokenName): boolean {
    const component = this.findClass(id);
    return (
      !component || this.mayProvide(component, [this.getViews().getViewProviders(component)], token)
    );
  }

  /** Returns the name of a component that matches a tag, unless custom elements are allowed. */
  findComponentFor(id: string, tag: string): string | undefined {
    const owner = this.findClass(id);
    return owner && !this.scopes.hasSchemas(owner)
      ? this.scopes.match(tag).find((item) => hasRole(item, 'Component'))?.name
      : undefined;
  }

  isZoneless(): boolean {
    return this.getChangeDetection().isZoneless();
  }

  /** Lists what a component's template shows that is checked only while the component is. */
  listEagerChildren(id: string): string[] {
    const component = this.findClass(id);
    return component ? this.getChangeDetection().listEagerChildren(component) : [];
  }

  /** Returns a component that shows this one, and changes what it passes to an input in place. */
  findInputChanger(id: string, input: string, members: readonly string[]): string | undefined {
    const component = this.findClass(id);
    return component && this.getChangeDetection().findInputChanger(component, input, members);
  }

  /** Returns a class that names a component in its code, and may set one of these properties. */
  findOutsideWriter(id: string, properties: readonly string[]): string | undefined {
    const { graph } = this;
    const item = graph.findById(id);
    return graph
      .listClasses()
      .find(
        (other) =>
          other !== item &&
          graph.sources
            .get(other.module)
            ?.assignedProperties.some((name) => properties.includes(name)) &&
          other.value.body.mentions.some((name) => graph.findInApp(other.module, name) === item),
      )?.name;
  }

  isCreatedOnServer(id: string): boolean {
    return this.getServer().listCreated().has(this.graph.findById(id));
  }

  isHydrated(id: string): boolean {
    return this.getServer().listHydrated().has(this.graph.findById(id));
  }

  needsDialogData(id: string): boolean {
    return this.findClass(id)?.value.needsDialogData === true;
  }

  /** Whether a directive may assign the `valueAccessor` of its element's form directive. */
  private maySetAccessor(directive: ClassItem): boolean {
    const { dependencies } = this.getSimulation().providers.forClass(directive);
    return (
      !directive.module.file.includes('/@angular/forms/') &&
      (this.graph.listClassAndBases(directive).some(({ value }) => value.setsValueAccessor) ||
        dependencies.some(({ token }) => token.name === 'NgControl'))
    );
  }

  private mayProvide(
    user: ClassItem,
    sets: readonly ProviderSet[],
    [from, name]: TokenName,
  ): boolean {
    const token = this.graph.findImport(user.module, from, name);
    const simulation = this.getSimulation();
    return !simulation.providers.isToken(token) || lookUp(simulation, sets, token) !== undefined;
  }

  private findClass(id: string): ClassItem | undefined {
    const item = this.graph.findById(id);
    return item && hasKind(item, 'class') && item.value.role !== 'unknown' ? item : undefined;
  }

  private readonly getSimulation = computeLazily((): Simulation => ({
    providers: new Providers(this.graph),
    angularMajor: this.angularMajor,
    usage: new Usage(this.graph, this.scopes),
    missing: [],
    cycles: [],
    nonLists: [],
  }));

  private readonly getChangeDetection = computeLazily(
    () => new ChangeDetection(this.getSimulation(), this.scopes),
  );

  private readonly getServer = computeLazily(
    () => new ServerRendering(this.getSimulation(), this.scopes, this.simulate().pages),
  );

  private readonly getViews = computeLazily(() => new Views(this.getSimulation(), this.scopes));

  private readonly simulate = computeLazily(() => {
    const environments = new Environments(this.getSimulation(), this.getViews());
    environments.run();
    return environments;
  });

  private readonly getProblemsByFile = computeLazily(() => {
    const environments = this.simulate();
    const problems = listProblems(this.getSimulation(), (item) =>
      environments.isCreatedInCode(item),
    );
    return groupBy(problems, ({ place }) => place.file);
  });

  private readonly listUnusedFiles = computeLazily(() => {
    const used = new Set([...this.getSimulation().usage.used].map(({ module }) => module.file));
    const unused = [...this.graph.sources.values()].filter(
      ({ file, declarations, bootstraps }) =>
        !used.has(file) && Object.keys(declarations).length > 0 && bootstraps.length === 0,
    );
    return new Set(unused.map(({ file }) => file));
  });
}
