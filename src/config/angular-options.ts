import { FLAGS } from './catalogue';
import { isAtLeast } from './versions';

/** The Angular versions that read an option. */
interface VersionRange {
  readonly since?: string | undefined;
  readonly until?: string | undefined;
}

const pairWithRange = (names: string, range: VersionRange): [string, VersionRange][] =>
  names.split(/\s+/).map((name) => [name, range]);

/** Every key of `angularCompilerOptions`, checked against the compiler's source for each major. */
export const ANGULAR_OPTIONS: ReadonlyMap<string, VersionRange> = new Map([
  ...FLAGS.filter(({ section }) => section === 'angularCompilerOptions').map(
    (flag): [string, VersionRange] => [flag.name, flag],
  ),
  ...pairWithRange(
    `annotateForClosureCompiler basePath compilationMode compileNonExportedClasses
    disableTypeScriptVersionCheck enableI18nLegacyMessageIdFormat extendedDiagnostics flatModuleId
    flatModuleOutFile forbidOrphanComponents generateDeepReexports generateExtraImportsInLocalMode
    i18nNormalizeLineEndingsInICUs i18nOutFile i18nOutFormat i18nOutLocale
    i18nPreserveWhitespaceForLegacyExtraction i18nUseExternalIds onlyExplicitDeferDependencyImports
    onlyPublishPublicTypingsForNgModules preserveWhitespaces strictStandalone supportJitMode
    supportTestBed tracePerformance externalRuntimeStyles`,
    {},
  ),
  ...pairWithRange('legacyOptionalChaining', { since: '22' }),
  ...pairWithRange('enableTemplateSourceLocations', { since: '22.2' }),
  ...pairWithRange('fullTemplateTypeCheck', { until: '22' }),
  // Two of these options still set `emitFlags`, but only View Engine read those flags.
  ...pairWithRange(
    `allowEmptyCodegenFiles alwaysCompileGeneratedCode annotationsAs
    createExternalSymbolFactoryReexports disableExpressionLowering enableIvy enableLegacyTemplate
    enableResourceInlining enableSummariesForJit flatModulePrivateSymbolPrefix genDir
    generateCodeForLibraries ivyTemplateTypeCheck skipMetadataEmit skipTemplateCodegen
    strictMetadataEmit trace`,
    { until: '15' },
  ),
]);

/** Returns whether an Angular version reads a known option and, if it does not, why. */
export function getOptionStatus(
  range: VersionRange,
  angular: string,
): 'read' | 'obsolete' | 'too new' {
  if (range.until && isAtLeast(angular, range.until)) {
    return 'obsolete';
  }
  return isAtLeast(angular, range.since ?? '0') ? 'read' : 'too new';
}
