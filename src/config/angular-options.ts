import { FLAGS } from './catalogue';
import { isAtLeast } from './versions';

/** The Angular versions that read an option. */
interface Range {
  readonly since?: string | undefined;
  readonly until?: string | undefined;
}

const inRange = (names: string, range: Range): [string, Range][] =>
  names.split(/\s+/).map((name) => [name, range]);

/** Every key of `angularCompilerOptions`, checked against the compiler's source for each major. */
export const ANGULAR_OPTIONS: ReadonlyMap<string, Range> = new Map([
  ...FLAGS.filter(({ section }) => section === 'angularCompilerOptions').map(
    (flag): [string, Range] => [flag.name, flag],
  ),
  ...inRange(
    `annotateForClosureCompiler basePath compilationMode compileNonExportedClasses
    disableTypeScriptVersionCheck enableI18nLegacyMessageIdFormat extendedDiagnostics flatModuleId
    flatModuleOutFile forbidOrphanComponents generateDeepReexports generateExtraImportsInLocalMode
    i18nNormalizeLineEndingsInICUs i18nOutFile i18nOutFormat i18nOutLocale
    i18nPreserveWhitespaceForLegacyExtraction i18nUseExternalIds onlyExplicitDeferDependencyImports
    onlyPublishPublicTypingsForNgModules preserveWhitespaces strictStandalone supportJitMode
    supportTestBed tracePerformance externalRuntimeStyles`,
    {},
  ),
  ...inRange('legacyOptionalChaining', { since: '22' }),
  ...inRange('enableTemplateSourceLocations', { since: '22.2' }),
  ...inRange('fullTemplateTypeCheck', { until: '22' }),
  // Two of these options still set `emitFlags`, but only View Engine read those flags.
  ...inRange(
    `allowEmptyCodegenFiles alwaysCompileGeneratedCode annotationsAs
    createExternalSymbolFactoryReexports disableExpressionLowering enableIvy enableLegacyTemplate
    enableResourceInlining enableSummariesForJit flatModulePrivateSymbolPrefix genDir
    generateCodeForLibraries ivyTemplateTypeCheck skipMetadataEmit skipTemplateCodegen
    strictMetadataEmit trace`,
    { until: '15' },
  ),
]);

/** Returns whether an Angular version reads a known option and, if it does not, why. */
export function optionStatus(range: Range, angular: string): 'read' | 'obsolete' | 'too new' {
  if (range.until && isAtLeast(angular, range.until)) {
    return 'obsolete';
  }
  return isAtLeast(angular, range.since ?? '0') ? 'read' : 'too new';
}
