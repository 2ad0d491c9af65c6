// Writes a random app with services, NgModules, routes and nested components, which may or may not start.
import { withImports } from '../../support/case-imports.mjs';
import { pickerFor } from '../../support/random.mjs';

const SERVICES = ['A', 'B', 'C', 'D'];
const FLAGS = ['', '', '', '', '', '', '', '', 'optional', 'skipSelf', 'host', 'self'];

export function generateInjectorTree(seed) {
  const pick = pickerFor(seed);
  const oneIn = (count) => pick([...Array(count).keys()]) === 0;
  const sometimes = (count, write) => (oneIn(count) ? write() : '');
  const list = (...items) => `[${items.filter(Boolean).join(', ')}]`;

  const writeInjection = (token, flags = FLAGS) => {
    const flag = pick(flags);
    const decorator = flag && `@${flag[0].toUpperCase()}${flag.slice(1)}()`;
    return oneIn(2)
      ? `value: unknown = inject(${token}${flag && `, { ${flag}: true }`});`
      : `constructor(${decorator} @Inject(forwardRef(() => ${token})) value: unknown) {}`;
  };
  const writeProvider = () => {
    const [token, other] = [pick([...SERVICES, 'T']), pick(SERVICES)];
    return pick([
      other,
      other,
      other,
      `{ provide: ${token}, useValue: {} }`,
      `{ provide: ${token}, useClass: ${other} }`,
      `{ provide: ${token}, useExisting: ${other} }`,
      `{ provide: ${token}, useFactory: () => inject(${other}) }`,
      `{ provide: ${token}, useFactory: () => ({}), deps: [${other}] }`,
      'SHARED',
      'provideSome()',
    ]);
  };
  const writeProviders = (count) =>
    list(sometimes(count, writeProvider), sometimes(count * 2, writeProvider));
  const writeMembers = () => sometimes(3, () => writeInjection(pick([...SERVICES, 'T'])));
  const writeComponent = (name, selector, imports, template) =>
    `@Component({ selector: '${selector}', imports: ${list(
      ...imports,
      sometimes(8, () => 'Feature'),
    )}, providers: ${writeProviders(4)},
  viewProviders: ${writeProviders(6)}, hostDirectives: ${list(sometimes(8, () => 'Extra'))}, template: '${template}' })
export class ${name} { ${writeMembers()} }`;
  const writeLeaf = () =>
    pick([
      '<x-leaf />',
      '<x-leaf mark />',
      '<p mark><x-leaf /></p>',
      '@if (true) { <x-leaf /> }',
      '{{ 1 | same }}',
    ]);
  const writeContent = () => pick([writeLeaf(), '<x-box />', `<x-box>${writeLeaf()}</x-box>`]);

  const services = SERVICES.map(
    (name, index) =>
      `@Injectable(${oneIn(3) ? '' : "{ providedIn: 'root' }"}) export class ${name} {
  ${sometimes(3, () => writeInjection(pick(oneIn(5) ? SERVICES : [...SERVICES.slice(index + 1), 'T']), FLAGS.slice(0, -2)))} }`,
  );
  const guard = sometimes(6, () => `canActivate: [() => !!inject(${pick(SERVICES)})],`);
  const page = pick([
    'component: Page',
    'loadComponent: () => Page',
    `loadChildren: () => [{ path: '', component: Page }]`,
    'loadChildren: () => Lazy',
    `component: Shell, children: [{ path: '', component: Page }]`,
  ]);
  const source = `const T = new InjectionToken<unknown>('t'${oneIn(3) ? '' : ', { factory: () => ({}) }'});
${services.join('\n')}
const SHARED = [${pick(SERVICES)}];
function provideSome() { return [${pick(SERVICES)}, SHARED]; }
@NgModule({ providers: ${writeProviders(1)} }) export class Feature {}
@Directive({ providers: ${writeProviders(2)} }) export class Extra { ${writeMembers()} }
@Directive({ selector: '[mark]', providers: ${writeProviders(2)} }) export class Mark { ${writeMembers()} }
@Pipe({ name: 'same' }) export class Same { ${writeMembers()} transform(value: unknown) { return value; } }
${writeComponent('Leaf', 'x-leaf', [], '')}
${writeComponent('Box', 'x-box', ['Leaf', 'Mark', 'Same'], `${writeLeaf()}<ng-content />`)}
${writeComponent('Page', 'x-page', ['Leaf', 'Box', 'Mark', 'Same'], writeContent())}
${writeComponent('Shell', 'x-shell', ['RouterOutlet', 'Mark'], pick(['<router-outlet />', '<p mark><router-outlet /></p>']))}
${writeComponent('App', 'case-root', ['RouterOutlet', 'Leaf', 'Box', 'Mark', 'Same'], `${sometimes(3, writeContent)}<router-outlet />`)}
@NgModule({ providers: ${writeProviders(2)}, imports: [RouterModule.forChild([{ path: '', component: Page }])] }) export class Lazy {}
const routes: Routes = [{ path: '', pathMatch: 'full', children: [] }, { path: 'a', providers: ${writeProviders(3)}, ${guard} ${page} }];
export const start = () => bootstrapApplication(App, { providers: ${list(
    'provideRouter(routes)',
    writeProviders(2),
    sometimes(5, () => 'importProvidersFrom(Feature)'),
  )} });`;
  return { source: withImports(source), urls: ['/a'] };
}
