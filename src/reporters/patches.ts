import { formatPatch, structuredPatch } from 'diff';
import type { Patch, PatchKind } from '../fixes/verify/patch-series';
import { walkUpFolders } from '../util/files/paths';
import { formatCount } from '../util/words';
import { describeRisk } from './fixes';
import { formatCodes } from './text';

/** For each kind of patch, its subject and what a reviewer needs to know. */
const MESSAGES: Readonly<Record<PatchKind, readonly [string, string]>> = {
  override: ['Add `override`', 'These members override a member of their base class.'],
  brackets: [
    'Use brackets for index signatures',
    "These names are not declared, so `a.b` becomes `a['b']`.",
  ],
  nullish: [
    'Declare null and undefined',
    'The code stores null or undefined in these, or leaves them unset.',
  ],
  types: [
    'Write the missing types',
    'Each type comes from the values that reach it, or from its uses.',
  ],
  other: ['Apply the fixes of checks', 'Each check says that its fix changes only types.'],
  dependent: [
    'Apply the remaining fixes',
    'Applied any earlier, each of these would cause a finding.',
  ],
  unsafe: ['Fix', 'Review these, which can change what the app does.'],
};

/** A file before and after a patch. The path is relative to the root of the repository. */
export interface FileChange {
  readonly file: string;
  readonly before: string;
  readonly after: string;
}

/** Formats changes as `git diff` does. */
export function formatDiff(changes: readonly FileChange[]): string {
  return changes
    .filter(({ before, after }) => before !== after)
    .map(({ file, before, after }) => {
      // Git quotes a name as C does, and finds the end of a name with spaces by a tab.
      const [a = '', b = ''] = [`a/${file}`, `b/${file}`].map((name) =>
        /["\\\n\t]/.test(name) ? JSON.stringify(name) : name,
      );
      const hunks = formatPatch(structuredPatch('', '', before, after, '', '', { context: 3 }));
      const end = file.includes(' ') ? '\t' : '';
      return `diff --git ${a} ${b}\n--- ${a}${end}\n+++ ${b}${end}\n${hunks.slice(hunks.indexOf('\n@@') + 1)}`;
    })
    .join('');
}

/** Returns the name and the text of a patch file, which both `git am` and `git apply` read. */
export function formatPatchFile(
  { kind, fixes }: Patch,
  changes: readonly FileChange[],
  { number, count, author }: { number: number; count: number; author: string },
): { name: string; text: string } {
  const findings = [...new Set(fixes.map(({ finding }) => finding))];
  const code = findings[0]?.code ?? '';
  const [title, explanation] = MESSAGES[kind];
  const folder = [...walkUpFolders(findings[0]?.file ?? '')].find((name) =>
    findings.every(({ file }) => file.startsWith(`${name}/`)),
  );
  const subject = `${title}${kind === 'unsafe' ? ` ${code}` : ''}${folder ? ` in ${folder}` : ''}`;
  const slug = subject.toLowerCase().replace(/[^a-z\d]+/g, '-');
  const message = [
    'From 0000000000000000000000000000000000000000 Mon Sep 17 00:00:00 2001',
    `From: ${author}`,
    `Subject: [PATCH ${number}/${count}] ${subject.replace(/\s+/g, ' ')}`,
    'Content-Type: text/plain; charset=UTF-8',
    '',
    explanation,
    ...(kind === 'unsafe' ? [describeRisk(code)] : []),
    '',
    `This fixes ${formatCount(findings.length, 'finding')} of the strict check:`,
    ...formatCodes(findings),
    '---',
    '',
  ];
  return {
    name: `${String(number).padStart(4, '0')}-${slug.slice(0, 60).replace(/-$/, '')}.patch`,
    text: `${message.join('\n')}\n${formatDiff(changes)}`,
  };
}
