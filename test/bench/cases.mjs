import { measure, median } from './measure.mjs';

export const NGC = 'ngc --noEmit';
const BARE = 'cold, our checks off';

/**
 * The cases of one workspace, in the order in which each round runs them.
 *
 * @param edits By name: a file, a function that gives its nth edit, and one for the files that it adds.
 * @param bareConfig A tsconfig that has our own checks off.
 * @param isOwn Whether it is a user's workspace, which need not pass or build.
 */
export function casesFor(workspace, { tsConfig, bareConfig, edits, hasDebt, isOwn }) {
  const check = (flags, config = tsConfig) =>
    measure(workspace, `ng-strict check -p ${config} ${flags}`.trim(), { mayFail: isOwn });
  const baseline = workspace.exists('strict-baseline.txt') ? '--baseline strict-baseline.txt' : '';
  let count = 0;
  const edit = ({ file, change, adds = () => ({}) }) =>
    workspace.write({ [file]: change(workspace.read(file), ++count), ...adds(count) });
  const afterEdit = (what) => () => edit(what) && check(`--cache ${baseline}`);
  const warmBuild = async () => {
    await workspace.run('ng run app:check --cache');
    edit(edits['template edited']);
    edit(edits['source edited']);
    return measure(workspace, 'ng build -c ci --cache');
  };
  return [
    {
      name: NGC,
      against: [],
      run: () =>
        measure(
          workspace,
          [
            process.execPath,
            'node_modules/@angular/compiler-cli/bundles/src/bin/ngc.js',
            '-p',
            tsConfig,
            '--noEmit',
          ],
          { mayFail: hasDebt || isOwn, isStock: true },
        ),
    },
    ...(bareConfig ? [{ name: BARE, run: () => check(`--no-cache ${baseline}`, bareConfig) }] : []),
    { name: 'cold', against: [NGC, BARE], run: () => check(`--no-cache ${baseline}`) },
    ...[1, 2].map((workers) => ({
      name: `cold, --workers ${workers}`,
      run: () => check(`--no-cache --workers ${workers} ${baseline}`),
    })),
    ...[4, 8].flatMap((shards) =>
      Array.from({ length: shards }, (_, index) => ({
        name: `shard ${index + 1}/${shards}`,
        run: () => check(`--shard ${index + 1}/${shards} ${baseline}`),
      })),
    ),
    {
      name: 'nothing changed',
      run: async () => (await check(`--cache ${baseline}`)) && check(`--cache ${baseline}`),
    },
    ...Object.entries(edits).map(([name, what]) => ({
      name,
      run: afterEdit(what),
    })),
    {
      name: 'watch: edit to verdict',
      run: async () => {
        const watcher = workspace.start(
          `ng-strict check -p ${tsConfig} --watch --cache ${baseline}`.trim(),
        );
        const verdict = () => watcher.until(/Strict check (passed|failed)/);
        const times = [];
        await verdict();
        for (let i = 0; i < 5; i++) {
          await new Promise((resolve) => setTimeout(resolve, 300));
          const start = performance.now();
          edit(edits['template edited']);
          await verdict();
          times.push((performance.now() - start) / 1000);
        }
        await watcher.stop();
        return { seconds: median(times) };
      },
    },
    ...(!isOwn
      ? [
          { name: 'ng build', against: [], run: () => measure(workspace, 'ng build') },
          {
            name: 'ng build -c ci, cold',
            against: ['ng build'],
            run: () => measure(workspace, 'ng build -c ci --no-cache'),
          },
          {
            name: 'ng build -c ci, cache from before two edits',
            against: ['ng build'],
            run: warmBuild,
          },
        ]
      : []),
  ];
}
