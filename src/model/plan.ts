/** What to do next about the findings of a check. The JSON report holds it as it is. */
export interface Plan extends FirstSteps {
  /** The findings that have a safe fix. Verification withdraws some, and makes others possible. */
  readonly fix: {
    readonly count: number;
    /** How many of `count` are in a library, where a fix that changes an exported type is withdrawn. */
    readonly inLibraries: number;
    readonly total: number;
    readonly command: string;
  };
  /** The patterns of code behind the most findings, the commonest first. */
  readonly idioms: readonly {
    readonly name: string;
    readonly count: number;
    readonly remedy: string;
    readonly example: string;
  }[];
  /** An estimate of what `--assert` would do. Absent if no flag is off, or it cannot run here. */
  readonly assert?: { readonly asserted: number; readonly left: number; readonly command: string };
  readonly causesCommand: string;
}

/** The steps of a plan that `ng add` shows too. A command is absent where it cannot run. */
export interface FirstSteps {
  readonly bugs: {
    readonly count: number;
    readonly examples: readonly string[];
    readonly command: string;
  };
  readonly freeFlags: {
    /** The flags that the ordinary build lacks, and that add no error. */
    readonly names: readonly string[];
    /** Whether the compiler was asked. Otherwise the flags were judged by the strict check's errors. */
    readonly isMeasured: boolean;
    readonly command?: string | undefined;
  };
  /** The flag with the fewest errors, among those that need no other flag first. */
  readonly nextFlag?: {
    readonly name: string;
    readonly count: number;
    readonly files: readonly { readonly file: string; readonly count: number }[];
    readonly command?: string | undefined;
  };
}
