// Writes the builders' schemas to dist/, adding the flags of the builders that they wrap.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import * as path from 'node:path';

const require = createRequire(import.meta.url);
const readJson = (file) => JSON.parse(readFileSync(file, 'utf8'));

/** Whose flags each wrapper offers. Where two declare one name, the first wins. */
const WRAPPED = {
  build: [
    '@angular/build:application',
    '@angular/build:library',
    '@angular/build:ng-packagr',
    '@angular-devkit/build-angular:browser',
    '@angular-devkit/build-angular:browser-esbuild',
    '@angular-devkit/build-angular:server',
    '@angular-devkit/build-angular:app-shell',
  ],
  serve: ['@angular/build:dev-server', '@angular-devkit/build-angular:dev-server'],
  test: ['@angular/build:unit-test', '@angular/build:karma', '@angular-devkit/build-angular:karma'],
  'extract-i18n': ['@angular/build:extract-i18n', '@angular-devkit/build-angular:extract-i18n'],
};

/** The CLI reads a builder's flags from a file, so a wrapper has those of every supported major. */
const OLDER_FLAGS = {
  serve: { browserTarget: 'string' },
  'extract-i18n': { browserTarget: 'string' },
};

/** The flags that ngx-build-plus and @angular-builders add. `ng add` wraps no builder with others. */
const NGX_BUILD_PLUS_FLAGS = {
  extraWebpackConfig: 'string',
  configHook: 'string',
  plugin: 'string',
  singleBundle: 'boolean',
  keepPolyfills: 'boolean',
  bundleStyles: 'boolean',
  keepStyles: 'boolean',
};
const THIRD_PARTY_FLAGS = {
  build: {
    ...NGX_BUILD_PLUS_FLAGS,
    plugins: 'array',
    indexHtmlTransformer: 'string',
    indexTransform: 'string',
    customWebpackConfig: 'boolean',
  },
  serve: { ...NGX_BUILD_PLUS_FLAGS, middlewares: 'array' },
  test: { ...NGX_BUILD_PLUS_FLAGS, plugins: 'array', indexTransform: 'string' },
  'extract-i18n': NGX_BUILD_PLUS_FLAGS,
};

/** The keywords from which the CLI makes a flag. Defaults and limits are the wrapped builder's. */
const KEPT = ['type', 'description', 'alias', 'visible', 'hidden'];

function schemaOf(builder) {
  const [packageName, name] = builder.split(':');
  const folder = path.dirname(require.resolve(`${packageName}/package.json`));
  return readJson(
    path.join(folder, readJson(path.join(folder, 'builders.json')).builders[name].schema),
  );
}

function toFlag(property, schema) {
  const { $ref, ...own } = property;
  const source = { ...($ref && schema.definitions[$ref.split('/').at(-1)]), ...own };
  const flag = Object.fromEntries(Object.entries(source).filter(([key]) => KEPT.includes(key)));
  for (const key of ['items', 'additionalProperties', 'oneOf', 'anyOf']) {
    const inner = source[key];
    if (typeof inner === 'object') {
      flag[key] = Array.isArray(inner)
        ? inner.map((item) => toFlag(item, schema))
        : toFlag(inner, schema);
    }
  }
  // An object with named keys is no flag, and the CLI tells that by their presence.
  return source.properties ? { ...flag, properties: {} } : flag;
}

export function writeSchemas(root) {
  const { WRAPPER_OPTIONS } = require(path.join(root, 'dist/src/workspace/unwrap.js'));
  const source = (name) => readJson(path.join(root, 'src/builders', name, 'schema.json'));
  const write = (name, schema) => {
    const folder = path.join(root, 'dist/src/builders', name);
    mkdirSync(folder, { recursive: true });
    writeFileSync(path.join(folder, 'schema.json'), JSON.stringify(schema));
  };

  const check = readJson(path.join(root, 'src/gate/options.schema.json'));
  write('check', check);
  for (const [name, builders] of Object.entries(WRAPPED)) {
    const schema = source(name);
    const ours = WRAPPER_OPTIONS.get(`ng-strict:${name}`);
    const flags = {};
    for (const [key, property] of Object.entries(schema.properties)) {
      if (!ours.includes(key)) {
        flags[key] = property;
        delete schema.properties[key];
      }
    }
    for (const key of ours.filter((option) => option in check.properties)) {
      schema.properties[key] ??= check.properties[key];
    }
    for (const wrapped of builders.map(schemaOf)) {
      for (const [key, property] of Object.entries(wrapped.properties)) {
        flags[key] ??= toFlag(property, wrapped);
      }
    }
    for (const [key, type] of Object.entries(OLDER_FLAGS[name] ?? {})) {
      flags[key] ??= {
        type,
        description: 'An option of the builder in older versions of Angular.',
      };
    }
    for (const [key, type] of Object.entries(THIRD_PARTY_FLAGS[name])) {
      flags[key] ??= {
        type,
        ...(type === 'array' && { items: { type: 'string' } }),
        description: 'An option of some third-party builders.',
        visible: false,
      };
    }
    // The CLI finds flags inside `anyOf`, but fills in no [] or {} for them, and the empty
    // alternative accepts anything. So the wrapped builder gets just what the user set, and its
    // own schema is the judge.
    write(name, { ...schema, anyOf: [{ properties: flags }, {}] });
  }
}
