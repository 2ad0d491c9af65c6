import { appFiles, component } from '../support/fixtures.mjs';
import { Workspace } from '../support/workspace.mjs';
import { COMPONENTS_PER_FEATURE, featureFiles } from './feature.mjs';
import { SHARED_LIBRARY } from './shared-library.mjs';

/** A CLI workspace that builds under loose settings. Without debt it is strict-clean too. */
export function generateWorkspace(components, { hasDebt }) {
  const features = Array.from(
    { length: Math.ceil(components / COMPONENTS_PER_FEATURE) },
    (_, f) => f,
  );
  const routes = features.map(
    (f) =>
      `  { path: 'f${f}', loadChildren: () => import('./app/f${f}/routes').then((m) => m.routes) },`,
  );
  return new Workspace({
    ...appFiles(),
    ...SHARED_LIBRARY,
    ...Object.assign({}, ...features.map((f) => featureFiles(f, hasDebt))),
    'src/app/app.ts': component('<router-outlet />', '', {
      head: "import { RouterOutlet } from '@angular/router';",
      meta: 'imports: [RouterOutlet]',
    }),
    'src/main.ts': `import { bootstrapApplication } from '@angular/platform-browser';
import { Routes, provideRouter } from '@angular/router';
import { App } from './app/app';

const routes: Routes = [
${routes.join('\n')}
];
bootstrapApplication(App, { providers: [provideRouter(routes)] });
`,
  });
}
