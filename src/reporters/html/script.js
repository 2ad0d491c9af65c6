const PAGE = 100;
const BARS = 8;

const byId = (id) => document.getElementById(id);
const { name, success, problems, rows } = JSON.parse(byId('data').textContent);
const number = (value) => value.toLocaleString('en-US');
const haystacks = rows.map((row) =>
  `${row.place} ${row.code} ${row.flag} ${row.message} ${row.frame.slice(1).join('')}`.toLowerCase(),
);
const STATES = {
  '': () => true,
  bugs: (row) => row.bug,
  new: (row) => row.isNew,
  baselined: (row) => !row.isNew,
  fixable: (row) => row.fix,
};
/** The bar that is pressed in each chart, by the field that it stands for. */
const picked = {};
let matches = rows;

/** Strings become text nodes, so nothing in the data is ever parsed as markup. */
function element(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}

function drawSummary() {
  const count = (test) => number(rows.filter(test).length);
  byId('verdict').append(
    element('strong', success ? 'passed' : 'failed', success ? 'Passed' : 'Failed'),
    ` ${name}`,
  );
  byId('problems').append(...problems.map((problem) => element('li', 'failed', problem)));
  const totals = [
    ['Findings', number(rows.length)],
    ['Likely bugs', count(STATES.bugs)],
    ['New', count(STATES.new)],
    ['In the baseline', count(STATES.baselined)],
    ['--fix clears up to', count((row) => row.fix === 'safe')],
    ['--fix-unsafe adds up to', count((row) => row.fix === 'unsafe')],
  ];
  byId('totals').append(
    ...totals.map(([term, value]) =>
      element('div', '', element('dt', '', term), element('dd', '', value)),
    ),
  );
}

function drawChart(id, field, source, order) {
  const counts = new Map();
  source.forEach((row) => counts.set(row[field], (counts.get(row[field]) ?? 0) + 1));
  const shown = [...counts]
    .sort(([a, m], [b, n]) => order * (m - n) || a.localeCompare(b))
    .slice(0, BARS);
  const largest = Math.max(...shown.map(([, count]) => count));
  for (const [value, count] of shown) {
    const bar = element('span', 'bar');
    bar.style.width = `${(100 * count) / largest}%`;
    const button = element(
      'button',
      '',
      element('span', 'label', value),
      element('span', 'track', bar),
      element('span', 'value', number(count)),
    );
    Object.assign(button.dataset, { field, value });
    button.title = value;
    button.onclick = () => {
      picked[field] = picked[field] === value ? undefined : value;
      filter();
    };
    byId(id).append(element('li', '', button));
  }
  if (counts.size !== shown.length || counts.size === 0) {
    byId(id).append(
      element('li', 'note', counts.size === 0 ? 'None' : `and ${number(counts.size - BARS)} more`),
    );
  }
}

function itemOf({
  code,
  place,
  message,
  severity,
  isNew,
  bug,
  fix,
  frame: [previous, before, flagged, after],
}) {
  const tags = [
    isNew ? element('span', 'tag failed', `new ${severity}`) : element('span', 'tag', 'baseline'),
    ...(bug ? [element('span', 'tag failed', 'likely bug')] : []),
    ...(fix ? [element('span', 'tag', fix === 'safe' ? '--fix' : '--fix-unsafe')] : []),
  ];
  const frame = element(
    'pre',
    '',
    previous.trim() && element('span', 'note', `${previous}\n`),
    before,
    element('mark', '', flagged),
    after,
  );
  return element(
    'li',
    '',
    element('p', 'head', element('strong', '', code), element('span', 'place', place), ...tags),
    element('p', 'message', message, bug && bug !== message ? `\n${bug}` : ''),
    frame,
  );
}

function showMore() {
  const list = byId('list');
  list.append(...matches.slice(list.children.length, list.children.length + PAGE).map(itemOf));
  byId('more').hidden = list.children.length >= matches.length;
}

function filter() {
  const words = byId('search').value.toLowerCase().split(/\s+/);
  const fields = Object.keys(picked).filter((field) => picked[field] !== undefined);
  const inState = STATES[byId('state').value];
  matches = rows.filter(
    (row, index) =>
      inState(row) &&
      fields.every((field) => row[field] === picked[field]) &&
      words.every((word) => haystacks[index].includes(word)),
  );
  document
    .querySelectorAll('.bars button')
    .forEach((button) =>
      button.setAttribute('aria-pressed', picked[button.dataset.field] === button.dataset.value),
    );
  byId('count').textContent = [
    `${number(matches.length)} of ${number(rows.length)}`,
    ...fields.map((field) => picked[field]),
  ].join(' · ');
  byId('list').replaceChildren();
  showMore();
}

drawSummary();
drawChart(
  'nearest',
  'flag',
  rows.filter((row) => /^(TS|NG)\d/.test(row.code) && !row.flag.includes(' ')),
  1,
);
['flag', 'code', 'folder'].forEach((field) => drawChart(field, field, rows, -1));
drawChart(
  'cause',
  'cause',
  rows.filter((row) => row.cause),
  -1,
);
byId('search').oninput = byId('state').onchange = filter;
byId('more').onclick = showMore;
byId('clear').onclick = () => {
  byId('search').value = byId('state').value = '';
  Object.keys(picked).forEach((field) => delete picked[field]);
  filter();
};
byId('state').value = rows.some(STATES.bugs) ? 'bugs' : '';
filter();
