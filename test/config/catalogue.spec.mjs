import { FLAGS } from '../../dist/src/config/catalogue.js';
import { listPresetFlags, isFlagAvailable, getSectionPath } from '../../dist/src/config/presets.js';
import { isAtLeast } from '../../dist/src/config/versions.js';
import { ensureObject, getValueAt } from '../../dist/src/util/json/value.js';
import { readFileSync } from 'node:fs';
import { Project, VERSIONS } from '../support/compile.mjs';
import { tsconfig } from '../support/fixtures.mjs';
import { SNIPPETS } from './flag-snippets.mjs';

const available = FLAGS.filter((flag) => isFlagAvailable(flag, VERSIONS));
const named = (name) => FLAGS.find((flag) => flag.name === name);

/** A tsconfig in which only a flag's prerequisites are on, and the flag if `isOn`. */
function configFor(flag, isOn) {
  // Before TypeScript 6, `strict: false` also turned `alwaysStrict` off. Now that is deprecated.
  const config = tsconfig(
    flag.name === 'alwaysStrict' && VERSIONS.typescript >= '6' ? { ignoreDeprecations: '6.0' } : {},
  );
  if (flag.section === 'compilerOptions') {
    // These snippets do not use the DOM, whose types take most of the time of a small program.
    config.compilerOptions.lib = ['ES2022'];
  }
  const set = (item, on) => {
    const off = item.strictValue === 'error' ? 'warning' : !item.strictValue;
    ensureObject(config, ...getSectionPath(item))[item.name] = on ? item.strictValue : off;
  };
  set(named('strict'), false);
  set(named('strictTemplates'), flag.section !== 'compilerOptions');
  flag.requires?.forEach((name) => set(named(name), true));
  set(flag, isOn);
  return config;
}

describe('the flag catalogue', () => {
  const isRemoved = ({ until }) => until && isAtLeast(VERSIONS.angular, until);
  for (const flag of FLAGS.filter((flag) => !flag.unobservable && !isRemoved(flag))) {
    it(`has code that fails only with ${flag.name}`, () => {
      if (!available.includes(flag)) {
        pending(
          `It needs ${flag.section === 'compilerOptions' ? 'TypeScript' : 'Angular'} ${flag.since}.`,
        );
      }
      const project = new Project({ 'src/a.ts': SNIPPETS[flag.name] });
      const errorsWith = (isOn) =>
        project
          .write({ 'tsconfig.json': configFor(flag, isOn) })
          .check()
          .findings.filter(({ severity }) => severity === 'error');
      expect(errorsWith(false)).toEqual([]);
      const errors = errorsWith(true);
      expect(errors.map(({ file }) => file)).toContain('src/a.ts');
      if (flag.codes.length > 0) {
        expect(flag.codes).toContain(errors[0]?.code);
      }
    });
  }

  it('has every extended diagnostic that the installed Angular accepts', () => {
    const config = tsconfig(
      {},
      { strictTemplates: true, extendedDiagnostics: { checks: { noSuchCheck: 'error' } } },
    );
    const [{ message }] = new Project({ 'tsconfig.json': config, 'src/a.ts': '' }).check().findings;
    const accepted = message
      .split(/Allowed check names are:/)[1]
      .trim()
      .split(/\s+/);
    const listed = (flags) =>
      flags.filter(({ section }) => section === 'extendedDiagnostics').map(({ name }) => name);
    expect(accepted.filter((name) => !listed(FLAGS).includes(name))).toEqual([]);
    expect(listed(available).filter((name) => !accepted.includes(name))).toEqual([]);
  });

  it('is met by our own tsconfig at the strictest preset', () => {
    const { compilerOptions } = JSON.parse(readFileSync('tsconfig.json', 'utf8'));
    const unmet = listPresetFlags('strictest', VERSIONS).filter(
      (flag) =>
        flag.section === 'compilerOptions' &&
        (getValueAt(compilerOptions, flag.name) ?? compilerOptions[flag.memberOf]) !==
          flag.strictValue,
    );
    expect(unmet).toEqual([]);
  });
});
