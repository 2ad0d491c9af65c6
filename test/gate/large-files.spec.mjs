import { truncateSync } from 'node:fs';
import { loadBaseline } from '../../dist/src/gate/apply-baseline.js';
import { normalizeGateOptions } from '../../dist/src/gate/options.js';
import { createShardReport, mergeShards } from '../../dist/src/gate/shards.js';
import { readText } from '../../dist/src/util/files/text.js';
import { Project } from '../support/compile.mjs';

describe('a large file', () => {
  it('can be the report of a shard', async () => {
    const project = new Project({});
    const findings = Array.from({ length: 12_000 }, (_, index) => ({
      ...{ file: 'src/a.ts', line: index + 1, column: 1, endLine: index + 1, endColumn: 2 },
      ...{ code: 'TS2322', severity: 'error', message: 'a'.repeat(1000), related: [] },
    }));
    const result = { findings, fileCount: 1, incomplete: [] };
    const options = normalizeGateOptions(project.request, {});
    const shard = createShardReport(options, { index: 0, count: 1 }, result, []);
    project.write({ '1.json': { shard }, 'cut.json': '{ "shard": {', 'null.json': 'null' });
    const { verdict } = await mergeShards(project.root, ['1.json'], {});
    expect([verdict.findings.length, verdict.incomplete]).toEqual([12_000, []]);
    for (const file of ['cut.json', 'null.json', 'tsconfig.json']) {
      await expectAsync(mergeShards(project.root, [file], {})).toBeRejectedWithError(
        /it is not the report of a shard/,
      );
    }
  });

  it('is called a baseline only if it is one', () => {
    const project = new Project({ big: '' });
    const options = normalizeGateOptions(project.request, { baseline: 'big' });
    truncateSync(project.path('big'), 101e6);
    expect(() => loadBaseline(options)).toThrowError(/^big: .*limit for a baseline is 100 MB/);
    truncateSync(project.path('big'), 501e6);
    expect(() => readText(project.path('big'))).toThrowError(/limit for a file is 500 MB/);
  });
});
