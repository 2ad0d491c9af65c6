import { toCheckResult } from '../../../dist/src/engine/result.js';
import { CompilerSession } from '../../../dist/src/engine/session.js';
import { mergePartitionResults } from '../../../dist/src/engine/parallel/workers.js';
import { loadToolchain } from '../../../dist/src/ngtsc/toolchain.js';
import { places, Project } from '../../support/compile.mjs';
import { component } from '../../support/fixtures.mjs';

function checkWithTwoWorkers({ root, request }) {
  const results = [0, 1].map((index) =>
    new CompilerSession(loadToolchain(root), request).runPartition({ kind: 'check' }, () => {}, {
      index,
      count: 2,
    }),
  );
  return mergePartitionResults(results);
}

describe('a worker that leaves out the templates of the other workers', () => {
  const padding = `/*${' '.repeat(2000)}*/`;

  it('still checks a template whose path only Angular can work out', () => {
    const project = new Project({
      'src/a/view.ts': component('view.html', padding, { name: 'A' }),
      'src/a/view.html': '{{ gone }}',
      'src/m/plain.ts': `export {};${padding}${padding}`,
      'src/z/view.ts': component('view.html', '', {
        name: 'Z',
        head: "const URL = '../a/view.html';",
      }).replace("'./view.html'", 'URL'),
    });
    const result = toCheckResult(checkWithTwoWorkers(project));
    expect(places(result)).toEqual(['src/a/view.html:1:4 TS2339', 'src/a/view.html:1:4 TS2339']);
    expect(result.findings).toEqual(project.check().findings);
  });

  it('leaves it to one worker where Angular cannot read a component', () => {
    const project = new Project({
      'src/a/view.ts': component('<z-root />', padding, {
        name: 'A',
        head: "import { Z } from '../z/view';",
        meta: 'imports: [Z]',
      }),
      'src/z/view.ts': component('view.html', padding, { name: 'Z' }),
      'src/z/view.html': '<p></div>',
    });
    expect(checkWithTwoWorkers(project)).toBeUndefined();
  });
});
