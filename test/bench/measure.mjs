export function median(values) {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

export function milliseconds(action) {
  const start = performance.now();
  action();
  return performance.now() - start;
}

/** Makes each Node.js process print its peak memory as it ends. */
const PROBE = `--import=data:text/javascript,${encodeURIComponent("process.on('exit',()=>process.stderr.write('\\npeak '+process.resourceUsage().maxRSS+'\\n'))")}`;

/** From about 2,500 components, `ngc` outgrows Node's default heap. */
const LARGE_HEAP = '--max-old-space-size=12000';

/** Runs a command line, and gives its wall time in seconds and its peak memory in MB. */
export async function measure(workspace, line, { mayFail = false, isStock = false } = {}) {
  const start = performance.now();
  const { output, status } = await workspace.run(line, {
    NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} ${isStock ? LARGE_HEAP : ''} ${PROBE}`,
    NG_CLI_ANALYTICS: 'false',
  });
  const isExpected = status === 0 || (mayFail && status === 1);
  if (!isExpected || /stopped early|unhandled exception|default engine was used/i.test(output)) {
    throw new Error(`${line} did not do its job:\n${output}`);
  }
  const peaks = [...output.matchAll(/^peak (\d+)$/gm)].map(([, kB]) => kB / 1000);
  return { seconds: (performance.now() - start) / 1000, megabytes: Math.max(...peaks) };
}
