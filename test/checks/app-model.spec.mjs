import { mergePartitionResults } from '../../dist/src/engine/parallel/workers.js';
import { CompilerSession } from '../../dist/src/engine/session.js';
import { loadToolchain } from '../../dist/src/ngtsc/toolchain.js';
import { withImports } from '../support/case-imports.mjs';
import { Project } from '../support/compile.mjs';

const list = ({ findings }) =>
  findings.map(({ file, code, bug }) => `${file} ${code}${bug ? ' (bug)' : ''}`);
const MISSING = ['src/badge.ts missingProvider (bug)'];

const createProject = () =>
  new Project({
    'src/cart.ts': withImports('@Injectable() export class Cart {}'),
    'src/index.ts': `export * from './cart';`,
    'src/badge.ts': withImports(`import { Cart } from './index';
@Component({ selector: 'app-badge', template: '' }) export class Badge { cart = inject(Cart); }`),
    'src/shop.ts': withImports(`import { Cart } from './cart';
@Directive({ selector: '[shop]', providers: [Cart] }) export class Shop {}`),
    'src/page.html': '<p shop><app-badge /></p>',
    'src/page.ts': withImports(`import { Badge } from './badge';
import { Shop } from './shop';
@Component({ imports: [Badge, Shop], templateUrl: './page.html' }) export default class Page {}`),
    'src/main.ts':
      withImports(`@Component({ imports: [RouterOutlet], template: '<router-outlet />' }) export class App {}
bootstrapApplication(App, { providers: [provideRouter([{ path: '', loadComponent: () => import('./page') }])] });`),
  });

describe("the model of the app's injectors", () => {
  it('follows edits to other files with the cache', () => {
    const project = createProject();
    expect(list(project.check())).toEqual([]);
    project.write({ 'src/page.html': '<p shop></p><app-badge />' });
    expect(list(project.check())).toEqual(MISSING);
    expect(project.checked).toEqual(['src/badge.ts', 'src/page.ts']);
    project.replace('src/cart.ts', '@Injectable()', "@Injectable({ providedIn: 'root' })");
    expect(list(project.check())).toEqual([]);
  });

  it('is the same for workers and shards, which compile only their own templates', () => {
    const project = createProject().write({ 'src/page.html': '<p shop></p><app-badge />' });
    const createSession = (shard) =>
      new CompilerSession(loadToolchain(project.root), { ...project.request, shard });
    const parts = [0, 1, 2].map((index) => ({ index, count: 3 }));
    expect(parts.flatMap((part) => list(createSession(part).run()))).toEqual(MISSING);
    const { files } = mergePartitionResults(
      parts.map((part) => createSession().runPartition({ kind: 'check' }, () => {}, part)),
    );
    expect(Object.values(files).flatMap(list)).toEqual(MISSING);
  });

  it('takes the mark of a likely bug off a component that the app never shows', () => {
    const project = createProject().replace(
      'src/badge.ts',
      'cart = inject(Cart);',
      'ngOninit() {}',
    );
    expect(list(project.check())).toEqual(['src/badge.ts misspeltHook (bug)']);
    project.write({ 'src/page.html': '<p shop></p>' });
    expect(list(project.check()).filter((line) => line.includes('badge'))).toEqual([
      'src/badge.ts misspeltHook',
    ]);
  });
});
