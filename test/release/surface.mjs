// Lists what a built package offers. To pin a release, build it in a clone and run:
//   node test/release/surface.mjs <clone> > test/release/<commit>/surface.json
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import * as path from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

const readJson = (...segments) => JSON.parse(readFileSync(path.join(...segments), 'utf8'));

/** `name`, `name: type` and `name = value` for each option, with the flags passed on to others. */
function optionsOf(schema) {
  const own = Object.entries(schema.properties).flatMap(([name, option]) => [
    `${name}: ${option.type}`,
    ...(option.enum ?? []).map((value) => `${name} = ${value}`),
    ...('default' in option ? [`${name} defaults to ${option.default}`] : []),
  ]);
  return [...own, ...Object.keys(schema.anyOf?.[0].properties ?? {})];
}

const optionsIn = (root, entries) =>
  Object.fromEntries(
    Object.entries(entries).map(([name, { schema }]) => [name, optionsOf(readJson(root, schema))]),
  );

/** Each exported name and, for an interface, each of its members. */
function exportsOf(declarations) {
  const program = ts.createProgram([declarations], { types: [], skipLibCheck: true });
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile(declarations));
  return checker.getExportsOfModule(module).flatMap((item) => {
    const symbol = item.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(item) : item;
    const members =
      symbol.flags & ts.SymbolFlags.Interface
        ? checker.getDeclaredTypeOfSymbol(symbol).getProperties()
        : [];
    return [item.name, ...members.map(({ name }) => `${item.name}.${name}`)];
  });
}

/** From each part of the interface to the names in it. */
export function surfaceOf(root) {
  const manifest = readJson(root, 'package.json');
  const load = createRequire(path.join(root, 'package.json'));
  const help = execFileSync(process.execPath, [manifest.bin['ng-strict'], '--help'], {
    cwd: root,
    encoding: 'utf8',
  });
  const entries = Object.entries(manifest.exports).filter(([, { types }]) => types);
  const prefixed = (prefix, parts) =>
    Object.fromEntries(Object.entries(parts).map(([name, list]) => [`${prefix} ${name}`, list]));
  return {
    ...prefixed('builder', optionsIn(root, readJson(root, manifest.builders).builders)),
    ...prefixed('schematic', optionsIn(root, readJson(root, manifest.schematics).schematics)),
    commands: help.match(/^ng-strict \w+/gm),
    'command flags': help.match(/(?<=^ +(-\w, )?)--[\w-]+/gm),
    checks: load('./dist/src/checks/registry.js').CHECKS.map(({ name }) => name),
    'compiler flags': load('./dist/src/config/catalogue.js').FLAGS.map(({ name }) => name),
    ...Object.fromEntries(
      entries.flatMap(([name, entry]) => [
        [`values of ${name}`, Object.keys(load(entry.default))],
        [`types of ${name}`, exportsOf(path.join(root, entry.types))],
      ]),
    ),
  };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  console.log(JSON.stringify(surfaceOf(path.resolve(process.argv[2])), null, 2));
}
