import { app, root, withImports } from '../../support/case-imports.mjs';
import { describeCheck } from '../../support/describe-check.mjs';

const pair = (a, b) => `@Injectable({ providedIn: 'root' }) export class A { ${a} }
@Injectable({ providedIn: 'root' }) export class B { ${b} }\n`;
const USER = root('', 'a = inject(A);');

describeCheck('circularInjection', {
  fails: /NG0200/,
  cases: [
    app(pair('b: unknown = inject(«B»);', 'a = inject(A);') + USER, {
      message: 'NG0200: A > B > A',
      bugs: [true],
    }),
    app(pair('b: unknown = inject(«B»);', 'a = inject(A, { optional: true });') + USER),
    app(
      pair(
        'b = inject(B);',
        'injector = inject(Injector); get a(): unknown { return this.injector.get(A); }',
      ) + USER,
    ),
    app(pair('b: unknown = inject(B);', 'a = inject(A);') + USER, {
      config: '{ providers: [{ provide: B, useValue: {} }] }',
    }),
    app(pair('parent: unknown = inject(A, { skipSelf: true, optional: true });', '') + USER),
    app(pair('', '') + USER, { config: '{ providers: [{ provide: A, useExisting: «A» }] }' }),
    app(pair('', '') + USER, {
      config: '{ providers: [{ provide: A, useFactory: (a: A) => a, deps: [«A»] }] }',
    }),
    app(
      `@Injectable() export class A { app: unknown = inject(«App»); }\n${root('', 'a = inject(A);', 'providers: [A]')}`,
    ),
    // NgModel injects the accessor, which here injects NgModel.
    app(`@Component({ selector: 'app-field', template: '', providers: [{ provide: NG_VALUE_ACCESSOR, multi: true, useExisting: «forwardRef(() => Field)» }] })
export class Field { control = inject(NgControl); }
${root('<app-field ngModel />', '', 'imports: [Field, FormsModule]')}`),
  ],
});

describeCheck('circularInjection', {
  when: 'the project is a library',
  cases: [{ source: withImports(pair('b: unknown = inject(«B»);', 'a = inject(A);')) }],
});
