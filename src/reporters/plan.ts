import type { FirstSteps, Plan } from '../model/plan';
import { formatCount, formatTable } from '../util/words';
import { toOneLine } from './terminal';

const MAX_FLAGS = 6;
const MAX_FILES = 3;

/** A step of the plan: a sentence, the lines under it, and the command that takes the step. */
type Step = readonly [title: string, details?: readonly string[], command?: string | undefined];

export function formatPlan(plan: Plan): string[] {
  return formatSteps([
    ...listFirstSteps(plan),
    describeFix(plan),
    describeIdioms(plan),
    describeAssert(plan),
  ]);
}

export function formatFirstSteps(steps: FirstSteps): string[] {
  return formatSteps(listFirstSteps(steps));
}

function formatSteps(steps: readonly Step[]): string[] {
  return steps
    .flatMap(([title, details = [], command], index) => [
      `${index + 1}. ${title}`,
      ...[...details, ...(command ? [`Run: ${command}`] : [])].map((line) => `   ${line}`),
      '',
    ])
    .map(toOneLine);
}

function listFirstSteps(steps: FirstSteps): Step[] {
  return [describeBugs(steps), describeFreeFlags(steps), describeNextFlag(steps)];
}

function describeBugs({ bugs: { count, examples, command } }: FirstSteps): Step {
  return count === 0
    ? ['No finding is likely a bug.']
    : [
        `Mend ${formatCount(count, 'likely bug')} that users can hit today${count > examples.length ? ', such as' : ''}:`,
        examples,
        command,
      ];
}

function describeFreeFlags({ freeFlags: { names, isMeasured, command } }: FirstSteps): Step {
  const more = names.length - MAX_FLAGS;
  const list = names.slice(0, MAX_FLAGS).join(', ') + (more > 0 ? ` and ${more} more` : '');
  const flags = formatCount(names.length, 'flag');
  return names.length === 0
    ? ['No other flag can be turned on without an error.']
    : isMeasured
      ? [
          `Turn on ${flags} for \`ng serve\` and the editor too, with no new error:`,
          [list],
          command,
        ]
      : [
          `Turn on ${flags} for \`ng serve\` and the editor too, if the specs pass as the app does:`,
          [list],
          command,
        ];
}

function describeNextFlag({ nextFlag, freeFlags }: FirstSteps): Step {
  if (!nextFlag) {
    return ['No flag is waiting for its errors to be mended.'];
  }
  const { name, count, files, command } = nextFlag;
  const more = files.length - MAX_FILES;
  return [
    `The cheapest next flag is ${name}, with ${formatCount(count, 'error')} in ${formatCount(files.length, 'file')}${freeFlags.isMeasured ? '' : ', not counting the specs'}:`,
    [
      ...formatTable(
        files.slice(0, MAX_FILES).map((item) => [item.count, item.file]),
        '',
      ),
      ...(more > 0 ? [`… and ${formatCount(more, 'more file')}`] : []),
      command
        ? `Mend them by hand and repeat step 2, or run: ${command}`
        : 'Mend them by hand, and then turn the flag on.',
    ],
  ];
}

function describeFix({ fix: { count, inLibraries, total, command } }: Plan): Step {
  return count === 0
    ? ['No finding has a safe fix.']
    : [
        `Safe fixes clear ${inLibraries > 0 ? 'at most' : 'about'} ${count.toLocaleString('en-US')} of ${formatCount(total, 'finding')}, and change only types.`,
        inLibraries > 0
          ? [
              `A library has ${inLibraries.toLocaleString('en-US')} of those, and many may stay: no fix changes a type that it exports.`,
            ]
          : [],
        command,
      ];
}

function describeIdioms({ idioms, causesCommand }: Plan): Step {
  return idioms.length === 0
    ? ['The other findings share no pattern that ng-strict knows.']
    : [
        'These patterns are behind many of the other findings:',
        [
          ...formatTable(
            idioms.flatMap(({ count, name, remedy, example }) => [
              [count, `${name}, as at ${example}`],
              ['', remedy],
            ]),
            '',
          ),
          `For the declarations behind them, run: ${causesCommand}`,
        ],
      ];
}

function describeAssert({ assert }: Plan): Step {
  return assert
    ? [
        `To be strict today, clear about ${formatCount(assert.asserted, 'error')} with '!', a cast or 'any'. That leaves about ${assert.left.toLocaleString('en-US')} to mend by hand.`,
        [],
        assert.command,
      ]
    : ['`--assert` has nothing to do here: no flag is off, or there is no angular.json.'];
}
