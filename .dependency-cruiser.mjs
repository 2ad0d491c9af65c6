/** A folder imports only from the rows below its own. docs/architecture.md says what each is for. */
const ROWS = [
  ['schematics/', 'src/builders/', 'src/cli/', 'src/testing/', 'src/index\\.ts'],
  ['src/lsp/'],
  ['src/gate/'],
  ['src/engine/', 'src/workspace/', 'src/reporters/'],
  [
    'src/checks/',
    'src/fixes/',
    'src/side-effects/',
    'src/typing/',
    'src/baseline/',
    'src/cache/',
    'src/progress/',
  ],
  ['src/analysis/'],
  ['src/ngtsc/'],
  ['src/config/'],
  ['src/model/'],
  ['src/util/'],
];

const anyOf = (folders) => `^(${folders.join('|')})`;

export default {
  forbidden: [
    ...ROWS.flatMap((row, index) =>
      row.map((folder) => ({
        name: 'only-from-rows-below',
        severity: 'error',
        from: { path: `^${folder}` },
        to: {
          path: '^(src|schematics)/',
          pathNot: anyOf([folder, ...ROWS.slice(index + 1).flat()]),
        },
      })),
    ),
    {
      name: 'folder-without-a-row',
      severity: 'error',
      from: { pathNot: anyOf(ROWS.flat()) },
      to: {},
    },
    {
      name: 'angular-compiler-only-in-ngtsc',
      severity: 'error',
      from: { pathNot: '^src/ngtsc/' },
      to: { path: '@angular/compiler' },
    },
    {
      name: 'compilers-are-the-workspaces-own',
      severity: 'error',
      from: {},
      to: {
        path: 'node_modules/(@angular/compiler[^/]*|typescript)/',
        dependencyTypesNot: ['type-only'],
      },
    },
    { name: 'no-circle', severity: 'error', from: {}, to: { circular: true } },
  ],
  options: {
    // Imports of types count too.
    tsPreCompilationDeps: true,
    doNotFollow: { path: 'node_modules' },
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['require', 'import', 'node', 'default'],
    },
  },
};
