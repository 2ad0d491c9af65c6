/** What these say shows in the installed files, if at all. */
const INERT = /^(version|description|scripts|engines|packageManager|overrides|resolutions|pnpm)$/;
const RANGES = /^(d|devD|optionalD|peerD)ependencies$/;

/** A workspace's package.json without what a release or an upgrade changes and no compiler reads. */
export function essenceOfManifest(text: string): string {
  try {
    const entries = Object.entries(JSON.parse(text) as Record<string, object>);
    return JSON.stringify(
      entries
        .filter(([key]) => !INERT.test(key))
        // TypeScript looks at the names when it has to spell the path of a linked package.
        .map(([key, value]) => [key, RANGES.test(key) ? Object.keys(value) : value]),
    );
  } catch {
    return text;
  }
}
