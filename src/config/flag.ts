/** A named level of strictness. `strictest` includes `recommended`. */
export type Preset = 'recommended' | 'strictest';

/** Where in a tsconfig a flag is set. */
export type Section = 'compilerOptions' | 'angularCompilerOptions' | 'extendedDiagnostics';

/** One row of the flag catalogue. Versions are TypeScript's for `compilerOptions`, else Angular's. */
export interface Flag {
  readonly name: string;
  readonly section: Section;
  readonly strictValue: boolean | 'error';
  /** The mildest preset that has the flag. */
  readonly preset: Preset;
  /** The first version that has it, where a supported one does not. */
  readonly since?: string;
  /** The first version that no longer acts on it. */
  readonly until?: string;
  /** The first version in which it is on when unset. */
  readonly onByDefaultSince?: string;
  /** The umbrella flag whose value it takes when unset. */
  readonly memberOf?: 'strict' | 'strictTemplates';
  /** Flags without which it is an error or has no effect. */
  readonly requires?: readonly string[];
  /** The codes that it typically causes. Other flags and plain mistakes cause some of them too. */
  readonly codes: readonly string[];
  readonly reason: string;
  /** Why no snippet can pass without the flag and fail with it, where that is so. */
  readonly unobservable?: string;
}
