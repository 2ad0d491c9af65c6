import { ANGULAR, Workspace } from './workspace.mjs';

export const BASE_OPTIONS = {
  target: 'ES2022',
  ...(ANGULAR >= 20
    ? { module: 'preserve' }
    : { module: 'ES2022', moduleResolution: ANGULAR >= 17 ? 'bundler' : 'node' }),
  skipLibCheck: true,
  experimentalDecorators: true,
  types: [],
};

export function tsconfig(compilerOptions = {}, angularCompilerOptions = {}, rest = {}) {
  return {
    compilerOptions: { ...BASE_OPTIONS, ...compilerOptions },
    angularCompilerOptions,
    include: ['src/**/*.ts'],
    ...rest,
  };
}

export const STRICT = tsconfig({ strict: true }, { strictTemplates: true });
export const LOOSE = tsconfig({ strict: false }, { strictTemplates: false });

/** A file with one standalone component. A template that ends in .html is a `templateUrl`. */
export function component(template, body = '', { name = 'App', meta = '', head = '' } = {}) {
  const view = template.endsWith('.html')
    ? `templateUrl: './${template}'`
    : `template: \`${template}\``;
  return `import { Component } from '@angular/core';
${head}
@Component({ selector: '${name.toLowerCase()}-root', ${meta && `${meta}, `}${view} })
export class ${name} {
${body}
}
`;
}

export function application(root = '') {
  return {
    projectType: 'application',
    root,
    sourceRoot: `${root && `${root}/`}src`,
    architect: {
      build: {
        builder: '@angular/build:application',
        options: {
          browser: `${root && `${root}/`}src/main.ts`,
          tsConfig: `${root && `${root}/`}tsconfig.app.json`,
        },
        configurations: {
          production: { outputHashing: 'all' },
          development: { optimization: false },
        },
        defaultConfiguration: 'production',
      },
      serve: {
        builder: '@angular/build:dev-server',
        options: { buildTarget: ':build:development' },
      },
    },
  };
}

/** The files of a workspace with one small app under loose settings. */
export function appFiles() {
  return {
    'package.json': { name: 'app', private: true },
    'angular.json': { version: 1, projects: { app: application() } },
    'tsconfig.json': {
      compilerOptions: LOOSE.compilerOptions,
      angularCompilerOptions: LOOSE.angularCompilerOptions,
    },
    'tsconfig.app.json': { extends: './tsconfig.json', files: ['src/main.ts'] },
    'src/index.html': '<html><head><base href="/"></head><body><app-root></app-root></body></html>',
    'src/main.ts': `import { bootstrapApplication } from '@angular/platform-browser';
import { App } from './app/app';
bootstrapApplication(App);
`,
    'src/app/app.ts': component('app.html', "  title = 'app';"),
    'src/app/app.html': '<h1>{{ title }}</h1>\n',
  };
}

export function app(files = {}) {
  return new Workspace(appFiles()).write(files);
}
