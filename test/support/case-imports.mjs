const EXPORTS = {
  '@angular/cdk/table': 'CdkTableModule',
  '@angular/core':
    'ChangeDetectionStrategy ChangeDetectorRef Component ContentChild CUSTOM_ELEMENTS_SCHEMA DestroyRef Directive DOCUMENT ElementRef EventEmitter Host HostBinding HostListener Inject Injectable InjectionToken Injector Input NgModule NgZone Optional Output Pipe PLATFORM_ID Self SkipSelf TemplateRef ViewChild ViewContainerRef afterNextRender computed contentChild effect forwardRef importProvidersFrom inject input linkedSignal makeEnvironmentProviders model provideZoneChangeDetection provideZonelessChangeDetection signal untracked viewChild',
  '@angular/core/rxjs-interop': 'takeUntilDestroyed toObservable toSignal',
  '@angular/common': 'AsyncPipe DatePipe NgIf NgTemplateOutlet isPlatformBrowser isPlatformServer',
  '@angular/common/http': 'HTTP_INTERCEPTORS HttpClient provideHttpClient withInterceptorsFromDi',
  '@angular/forms':
    'ControlContainer FormArray FormControl FormGroup FormGroupDirective FormsModule NG_VALUE_ACCESSOR NgControl ReactiveFormsModule',
  '@angular/material/core': 'provideNativeDateAdapter',
  '@angular/material/datepicker': 'MatDatepickerModule',
  '@angular/material/dialog': 'MAT_DIALOG_DATA MatDialog MatDialogRef',
  '@angular/material/form-field': 'MatFormFieldControl MatFormFieldModule',
  '@angular/material/input': 'MatInputModule',
  '@angular/material/table': 'MatTableModule',
  '@angular/platform-browser':
    'BrowserModule BootstrapContext DomSanitizer SafeResourceUrl bootstrapApplication platformBrowser provideClientHydration',
  '@angular/platform-server': 'provideServerRendering',
  '@angular/router':
    'Router RouterLink RouterModule RouterOutlet Routes provideRouter withComponentInputBinding',
  rxjs: 'BehaviorSubject Subject delay firstValueFrom interval map of take tap timer',
};

/** Puts the imports that some code needs before it. `users` is other code that they are for. */
export function withImports(source, users = '') {
  const words = new Set(`${source} ${users}`.match(/\w+/g));
  const imports = Object.entries(EXPORTS)
    .map(([from, names]) => [from, names.split(' ').filter((name) => words.has(name))])
    .filter(([, names]) => names.length > 0)
    .map(([from, names]) => `import { ${names.join(', ')} } from '${from}';`);
  return `${imports.join(' ')}\n${source}`;
}

/** Makes a case of a template, with the component's `members`, `imports` and other `source`. */
export const view = (template, { source = '', ...rest } = {}) => ({
  template,
  ...rest,
  source: withImports(source, `${rest.members} ${rest.imports}`),
});

/** Makes a case of a source that has a root component `App`. `config` goes to its bootstrap. */
export const app = (source, { config = '{ providers: [] }', ...rest } = {}) => ({
  ...rest,
  source: withImports(
    source.includes('const start')
      ? source
      : `${source}\nexport const start = () => bootstrapApplication(App, ${config});`,
  ),
});

/** Writes the root component of `app`. */
export const root = (template, members = '', metadata = '') =>
  `@Component({ selector: 'case-root', ${metadata && `${metadata}, `}template: \`${template}\` })
export class App { ${members} }`;

/** Makes a case of an app that a server renders and the browser hydrates. */
export const serverApp = (source, { providers = '', ...rest } = {}) =>
  app(
    `${source}
const providers = [provideClientHydration(), ${providers}];
export const start = () => bootstrapApplication(App, { providers });
export const serve = (context: BootstrapContext) =>
  bootstrapApplication(App, { providers: [providers, provideServerRendering()] }, context);`,
    { since: 22, ...rest },
  );
