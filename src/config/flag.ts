/** A named level of strictness. `strictest` includes `recommended`. */
export type Preset = 'recommended' | 'strictest';

/** The section of a tsconfig in which a flag is set. */
export type Section = 'compilerOptions' | 'angularCompilerOptions' | 'extendedDiagnostics';

/**
 * One flag of the catalogue. Its versions are TypeScript's if it belongs to `compilerOptions`, and
 * Angular's otherwise.
 */
export interface Flag {
  readonly name: string;
  readonly section: Section;
  readonly strictValue: boolean | 'error';
  /** The least strict preset that includes the flag. */
  readonly preset: Preset;
  /** The first version that has the flag. It is omitted if every supported version has the flag. */
  readonly since?: string;
  /** The first version that ignores the flag. */
  readonly until?: string;
  /** The first version in which the flag is on by default. */
  readonly onByDefaultSince?: string;
  /** The flag whose value this flag inherits if it is not set. */
  readonly memberOf?: 'strict' | 'strictTemplates';
  /** The flags that must be on. Without them, this flag is an error or has no effect. */
  readonly requires?: readonly string[];
  /** The codes that the flag typically causes. Other flags and plain mistakes cause some too. */
  readonly codes: readonly string[];
  readonly reason: string;
  /** The reason why no test snippet can pass without the flag and fail with it, if none can. */
  readonly unobservable?: string;
}
