import { measure, median } from './measure.mjs';

export const NGC = 'ngc --noEmit';
const BARE = 'cold, our checks off';

/**
 * The cases of one workspace, in the order in which each round runs them.
 *
 * @param edits A template and a leaf source, each with a function that gives its nth edit.
 * @param bareConfig A tsconfig that has our own checks off.
 * @param isOwn Whether it is a user's workspace, which need not pass or build.
 */
export function casesFor(workspace, { tsConfig, bareConfig, edits, hasDebt, isOwn }) {
  const check = (flags, config = tsConfig) =>
    measure(workspace, `ng-strict check -p ${config} ${flags}`.trim(), { mayFail: isOwn });
  const baseline = workspace.exists('strict-baseline.txt') ? '--baseline strict-baseline.txt' : '';
  let count = 0;
  const edit = ({ file, change }) =>
    workspace.write({ [file]: change(workspace.read(file), ++count) });
  const afterEdit = (what) => () => edit(what) && check(`--cache ${baseline}`);
  const warmBuild = async () => {
    await workspace.run('ng run app:check --cache');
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
          { mayFail: hasDebt || isOwn },
        ),
    },
    ...(bareConfig ? [{ name: BARE, run: () => check(`--no-cache ${baseline}`, bareConfig) }] : []),
    { name: 'cold', against: [NGC, BARE], run: () => check(`--no-cache ${baseline}`) },
    {
      name: 'nothing changed',
      run: async () => (await check(`--cache ${baseline}`)) && check(`--cache ${baseline}`),
    },
    ...Object.entries(edits).map(([name, what]) => ({
      name: `${name} edited`,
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
          edit(edits.template);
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
          { name: 'ng build -c ci, warm', against: ['ng build'], run: warmBuild },
        ]
      : []),
  ];
}
