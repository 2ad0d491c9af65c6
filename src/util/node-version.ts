// Every entry point imports this file first. It must run on Node.js 14, which Angular 15 supports.

/** The oldest Node.js that ng-strict runs on. `engines` in package.json says the same. */
const OLDEST = { major: 18, minor: 19 };

/** Returns the line to print if a version of Node.js is too old. */
export function findNodeProblem(version: string): string | undefined {
  const [major = 0, minor = 0] = version.split('.').map(Number);
  return (major - OLDEST.major || minor - OLDEST.minor) < 0
    ? `ng-strict needs Node.js ${OLDEST.major}.${OLDEST.minor} or later, and this is ${version}. Switch to a newer one.`
    : undefined;
}

const problem = findNodeProblem(process.versions.node);
if (problem) {
  // An error that is thrown while a module loads would reach the user as a stack trace.
  process.stderr.write(`${problem}\n`);
  process.exit(2);
}
