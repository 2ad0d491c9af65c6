import type { ActiveCheck } from '../model/check';
import { formatThrown } from '../analysis/format-thrown';
import { formatCount } from '../util/words';

interface ThrownError {
  /** The first exception. */
  readonly description: string;
  readonly files: Set<string>;
}

/**
 * Collects the exceptions of checks, and of the code that prepares a file for them, so that the
 * remaining checks and files still run. Findings may then be missing, so the run must fail.
 */
export class CheckFailures {
  /** The key is a check's code, or undefined for the code that all checks share. */
  private readonly failures = new Map<string | undefined, ThrownError>();

  /** Runs an action, and records an exception as a failure of `check`, or else of ng-strict. */
  attempt(check: ActiveCheck | undefined, file: string, action: () => void): void {
    try {
      action();
    } catch (error) {
      this.add(check, file, formatThrown(error));
    }
  }

  add(check: ActiveCheck | undefined, file: string, description: string): void {
    const failure = this.failures.get(check?.code) ?? { description, files: new Set() };
    failure.files.add(file);
    this.failures.set(check?.code, failure);
  }

  hasFailedOn(file: string): boolean {
    return [...this.failures.values()].some(({ files }) => files.has(file));
  }

  /** Returns one message for each check that threw, and one if the shared code did. */
  listReasons(tsConfig: string): string[] {
    return [...this.failures].map(([code, { description, files }]) => {
      const [first = '', ...others] = files;
      const where =
        others.length > 0 ? `${first} and ${formatCount(others.length, 'other file')}` : first;
      return code === undefined
        ? `ng-strict could not prepare ${where} for its checks: ${description}. That is a bug in ng-strict, so please report it.`
        : `The check ${code} threw on ${where}: ${description}. Report that to ${code.includes('/') ? "the plugin's author" : 'ng-strict'}. To turn the check off, set this in ${tsConfig}: "ngStrictOptions": { "checks": { "${code}": "suppress" } }`;
    });
  }
}
