const PAGE = 100;
const BARS = 8;

const byId = (id) => document.getElementById(id);
const { name, success, problems, rows } = JSON.parse(byId('data').textContent);
const formatNumber = (value) => value.toLocaleString('en-US');
const searchTexts = rows.map((row) =>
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
function createElement(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}

function drawSummary() {
  const count = (test) => formatNumber(rows.filter(test).length);
  byId('verdict').append(
    createElement('strong', success ? 'passed' : 'failed', success ? 'Passed' : 'Failed'),
    ` ${name}`,
  );
  byId('problems').append(...problems.map((problem) => createElement('li', 'failed', problem)));
  const totals = [
    ['Findings', formatNumber(rows.length)],
    ['Likely bugs', count(STATES.bugs)],
    ['New', count(STATES.new)],
    ['In the baseline', count(STATES.baselined)],
    ['--fix clears about', count((row) => row.fix === 'safe')],
    ['--fix-unsafe adds about', count((row) => row.fix === 'unsafe')],
  ];
  byId('totals').append(
    ...totals.map(([term, value]) =>
      createElement('div', '', createElement('dt', '', term), createElement('dd', '', value)),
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
    const bar = createElement('span', 'bar');
    bar.style.width = `${(100 * count) / largest}%`;
    const button = createElement(
      'button',
      '',
      createElement('span', 'label', value),
      createElement('span', 'track', bar),
      createElement('span', 'value', formatNumber(count)),
    );
    Object.assign(button.dataset, { field, value });
    button.title = value;
    button.onclick = () => {
      picked[field] = picked[field] === value ? undefined : value;
      filter();
    };
    byId(id).append(createElement('li', '', button));
  }
  if (counts.size !== shown.length || counts.size === 0) {
    byId(id).append(
      createElement(
        'li',
        'note',
        counts.size === 0 ? 'None' : `and ${formatNumber(counts.size - BARS)} more`,
      ),
    );
  }
}

function createFindingItem({
  code,
  place,
  message,
  help,
  severity,
  isNew,
  bug,
  fix,
  frame: [previous, before, flagged, after],
}) {
  const tags = [
    isNew
      ? createElement('span', 'tag failed', `new ${severity}`)
      : createElement('span', 'tag', 'baseline'),
    ...(bug ? [createElement('span', 'tag failed', 'likely bug')] : []),
    ...(fix ? [createElement('span', 'tag', fix === 'safe' ? '--fix' : '--fix-unsafe')] : []),
  ];
  const frame = createElement(
    'pre',
    '',
    previous.trim() && createElement('span', 'note', `${previous}\n`),
    before,
    createElement('mark', '', flagged),
    after,
  );
  return createElement(
    'li',
    '',
    createElement(
      'p',
      'head',
      createElement('strong', '', code),
      createElement('span', 'place', place),
      ...tags,
    ),
    createElement('p', 'message', message, bug && bug !== message ? `\n${bug}` : ''),
    frame,
    createElement('p', 'note', help),
  );
}

function showMore() {
  const list = byId('list');
  list.append(
    ...matches.slice(list.children.length, list.children.length + PAGE).map(createFindingItem),
  );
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
      words.every((word) => searchTexts[index].includes(word)),
  );
  document
    .querySelectorAll('.bars button')
    .forEach((button) =>
      button.setAttribute('aria-pressed', picked[button.dataset.field] === button.dataset.value),
    );
  byId('count').textContent = [
    `${formatNumber(matches.length)} of ${formatNumber(rows.length)}`,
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
