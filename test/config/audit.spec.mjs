import { Project } from '../support/compile.mjs';
import { tsconfig } from '../support/fixtures.mjs';

const audit = (files) => new Project({ 'src/a.ts': '', ...files }).check().findings;
const angular = (options) => ({
  'tsconfig.json': tsconfig({ strict: true }, { strictTemplates: true, ...options }),
});
const over = (base, leaf) => ({
  'base.json': base,
  'tsconfig.json': { extends: './base.json', ...leaf },
});

describe('ineffectiveCompilerOption', () => {
  it('is a warning at the key, in the file that has it', () => {
    const base = '{\r\n  // c\r\n  "angularCompilerOptions": { "strictTemplate": true }\r\n}';
    expect(audit(over(base, tsconfig()))).toEqual([
      jasmine.objectContaining({
        code: 'ineffectiveCompilerOption',
        severity: 'warning',
        file: 'base.json',
        line: 3,
        column: 31,
        endColumn: 47,
        message: jasmine.stringContaining("Did you mean 'strictTemplates'?"),
      }),
    ]);
  });

  const reported = [
    [angular({ preserveWhiteSpace: false }), /Did you mean 'preserveWhitespaces'/],
    [
      angular({ extendedDiagnostics: { unusedLetDeclaration: 'error' } }),
      /belongs in "angularCompilerOptions.extendedDiagnostics.checks"/,
    ],
    [angular({ noImplicitReturns: true }), /belongs in "compilerOptions"/],
    [angular({ enableIvy: true }), /'enableIvy' is no longer read/],
    [angular({ skipTemplateCodegen: true }), /no longer read/],
    [angular({ fullTemplateTypeCheck: true }), /no longer read|no effect beside/],
    [
      { 'tsconfig.json': tsconfig({}, {}, { strictTemplates: true }) },
      /belongs in "angularCompilerOptions"/,
    ],
    [
      { 'tsconfig.json': tsconfig({}, {}, { angularCompilerOption: {} }) },
      /Did you mean 'angularCompilerOptions'/,
    ],
    [
      {
        'tsconfig.json': tsconfig(
          {},
          {},
          { ngStrictOptions: { checks: { unsafeSideEffects: 'error' } } },
        ),
      },
      /Did you mean 'unsafeSideEffect'/,
    ],
    [
      { 'tsconfig.json': tsconfig({ strict: false, noUncheckedIndexedAccess: true }) },
      /no effect while 'strictNullChecks' is off/,
    ],
    [
      over(tsconfig({ strictNullChecks: false }), { compilerOptions: { strict: true } }),
      /'strict' does not turn on 'strictNullChecks', because base.json/,
    ],
    [
      over(
        angular({ extendedDiagnostics: { checks: { unusedLetDeclaration: 'suppress' } } })[
          'tsconfig.json'
        ],
        { angularCompilerOptions: { extendedDiagnostics: {} } },
      ),
      /replaces this one whole/,
    ],
  ];
  reported.forEach(([files, message], index) =>
    it(`reports case ${index}: ${message.source}`, () =>
      expect(audit(files).map((finding) => finding.message)).toEqual([
        jasmine.stringMatching(message),
      ])),
  );

  it('is silent on what the compiler reads, on comments and on other tools', () => {
    const options = {
      enableI18nLegacyMessageIdFormat: false,
      strictInputTypes: false,
      _enableHmr: false,
      '//': 'note',
    };
    expect(
      audit({
        'tsconfig.json': tsconfig({ strict: true }, options, {
          'ts-node': {},
          compileOnSave: false,
          typedocOptions: {},
        }),
      }),
    ).toEqual([]);
  });

  it('can be suppressed, and refuses an unknown severity', () => {
    const set = (category) => ({
      'tsconfig.json': tsconfig(
        {},
        { enableIvy: true },
        { ngStrictOptions: { checks: { ineffectiveCompilerOption: category } } },
      ),
    });
    expect(audit(set('suppress'))).toEqual([]);
    expect(() => audit(set('off'))).toThrowError(
      /tsconfig.json: the check "ineffectiveCompilerOption" is set to "off"/,
    );
  });
});
