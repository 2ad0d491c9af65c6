import { selectCandidateFixes } from '../../dist/src/fixes/options.js';
import { OriginalFiles } from '../../dist/src/fixes/original-files.js';
import { findVerifiedFixes } from '../../dist/src/fixes/verify/verified-fixes.js';
import { Project } from '../support/compile.mjs';

const SOURCE = 'export class A { name: string; }';

describe('fixes', () => {
  it('are dropped where the compiler stops early on the fixed code', async () => {
    const project = new Project({ 'src/a.ts': SOURCE });
    const crashed = { findings: [], fileCount: 0, incomplete: ['The compiler crashed.'] };
    const { texts, before } = await findVerifiedFixes({
      programs: [async (edited) => (edited.size > 0 ? crashed : project.check())],
      getText: (file) => project.read(file),
      selectCandidates: (findings) =>
        selectCandidateFixes(findings, { codes: [], globs: [] }, () => true),
    });
    expect(before.findings[0].fix.isSafe).toBeTrue();
    expect([...texts]).toEqual([]);
  });

  it('never overwrite an edit that came while they were verified', () => {
    const project = new Project({ 'src/a.ts': SOURCE });
    const originals = new OriginalFiles(project.root);
    originals.getText('src/a.ts');
    project.append('src/a.ts', '// mine');
    expect(() => originals.encode(new Map([['src/a.ts', 'fixed']]))).toThrowError(/was changed/);
    expect(project.read('src/a.ts')).toBe(`${SOURCE}// mine`);
  });
});
