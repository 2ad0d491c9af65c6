import { app, root } from '../../support/case-imports.mjs';
import { describeCheck } from '../../support/describe-check.mjs';

const plugins = (type, provider, token = 'PLUGINS') =>
  app(
    `@Injectable() export class Plugin {}
const PLUGINS = new InjectionToken<${type}>('plugins');
${root('', `constructor(@Inject(${token}) plugins: Plugin[]) { plugins.forEach(() => 1); }`)}`,
    { config: `{ providers: [{ provide: PLUGINS, ${provider} }] }` },
  );

describeCheck('missingMulti', {
  fails: /is not a function|NG01200/,
  cases: [
    { ...plugins('Plugin[]', 'useClass: «Plugin»'), message: 'multi: true', bugs: [true] },
    plugins('readonly Plugin[]', 'useFactory: «() => new Plugin()»'),
    plugins('Plugin', 'useClass: Plugin', '«PLUGINS»'),
    plugins('Plugin', 'useClass: Plugin, multi: true'),
    plugins('Plugin[]', 'useClass: Plugin, multi: true'),
    plugins('Plugin[]', 'useValue: [new Plugin()]'),
    plugins('Plugin[]', 'useValue: [] as any'),
    app(`@Component({ selector: 'app-field', template: '', providers: [{ provide: NG_VALUE_ACCESSOR, useExisting: «Field» }] })
export class Field {}
${root('<app-field ngModel />', '', 'imports: [Field, FormsModule]')}`),
  ],
});
