/** Keys of a package.json that affect compilation only through the installed files, if at all. */
const IRRELEVANT_KEYS =
  /^(version|description|scripts|engines|packageManager|overrides|resolutions|pnpm)$/;
const DEPENDENCY_KEYS = /^(d|devD|optionalD|peerD)ependencies$/;

/**
 * Removes the parts of a workspace's package.json that a release or an upgrade changes and that no
 * compiler reads.
 */
export function stripIrrelevantManifestFields(text: string): string {
  try {
    const entries = Object.entries(JSON.parse(text) as Record<string, object>);
    return JSON.stringify(
      entries
        .filter(([key]) => !IRRELEVANT_KEYS.test(key))
        // Keep the names of dependencies: TypeScript reads them to write an import path for a
        // linked package.
        .map(([key, value]) => [key, DEPENDENCY_KEYS.test(key) ? Object.keys(value) : value]),
    );
  } catch {
    return text;
  }
}
