// Rewrites the tables in docs/ that derive from the code. A test fails while they are out of date.
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import * as prettier from 'prettier';
import { BUILT_IN_CHECKS } from '../dist/src/checks/registry.js';
import { FLAGS } from '../dist/src/config/catalogue.js';

const markdown = (head, rows) =>
  [head, head.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n');

function flagRow({ name, strictValue, preset, since, until, requires, reason, unobservable }) {
  const notes = [
    requires && `Needs ${requires.map((item) => `\`${item}\``).join(' and ')}.`,
    since && `From ${since}.`,
    until && `Before ${until}.`,
    unobservable,
  ];
  return [
    `\`${name}${strictValue ? '' : ': false'}\``,
    preset,
    [reason, ...notes].filter(Boolean).join(' '),
  ];
}

const checkRow = ({ name, docs }) => [
  `[${name}](checks/${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}.md)`,
  docs.group,
  docs.description,
];

const TABLES = {
  flags: ['compilerOptions', 'angularCompilerOptions', 'extendedDiagnostics']
    .map(
      (section) =>
        `## ${section}\n\n${markdown(['Flag', 'Preset', 'Why'], FLAGS.filter((flag) => flag.section === section).map(flagRow))}`,
    )
    .join('\n\n'),
  checks: markdown(
    ['Check', 'Group', 'Finds'],
    BUILT_IN_CHECKS.toSorted((a, b) => a.docs.group.localeCompare(b.docs.group)).map(checkRow),
  ),
};

/** Each page with a generated table, and the text that it should have. */
export async function generatedPages() {
  const pages = Object.entries(TABLES).map(async ([name, table]) => {
    const file = fileURLToPath(new URL(`../docs/${name}.md`, import.meta.url));
    const text = readFileSync(file, 'utf8').replace(
      /(<!-- generated: \w+ -->)[^]*?(<!-- end -->)/,
      (_match, start, end) => `${start}\n\n${table}\n\n${end}`,
    );
    return [
      file,
      await prettier.format(text, { ...(await prettier.resolveConfig(file)), filepath: file }),
    ];
  });
  return Promise.all(pages);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  (await generatedPages()).forEach(([file, text]) => writeFileSync(file, text));
}
