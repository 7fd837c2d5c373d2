import { api } from '../common/api.js';
import { lineChart, percentTick } from '../common/charts.js';
import { card, figures, fill, h, hint, table, tile } from '../common/dom.js';
import { count, fixed, interval, percent, plural } from '../common/format.js';
import { field, form, select, textBox } from '../common/forms.js';
import { hasRole } from '../common/roles.js';
import { badge, empty, notice, part } from '../common/states.js';
import { challengersCard } from './challengers.js';
import { groupCells, groupColumns, outcomesCard } from './outcomes.js';

const overrideTitles = new Map([
  ['declinedButBooked', 'Declined, but booked'],
  ['approvedNotBooked', 'Approved, but not booked'],
  ['referredAndBooked', 'Referred, and booked'],
]);

export function performanceTab(model) {
  const view = h('div');
  const boxes = {
    from: textBox({ placeholder: 'yyyy-mm' }),
    to: textBox({ placeholder: 'yyyy-mm' }),
    months: textBox({ inputmode: 'numeric' }),
  };
  const chosen = { version: model.champion };
  const show = () => {
    const given = Object.entries(boxes).map(([key, box]) => [key, box.value.trim()]);
    const query = new URLSearchParams(given.filter(([, value]) => value !== ''));
    const draw = async () => {
      const performance = await api.get(`${model.url}/performance?${query}`);
      boxes.months.placeholder = performance.outcomeMonths;
      return performanceView(model, performance, chosen);
    };
    fill(view, part('Measuring performance', draw));
  };
  const controls = [field('From', boxes.from), field('To', boxes.to), field('Months to an outcome', boxes.months)];
  const choice = card(
    'Decisions to measure',
    hint('Decisions are grouped by the month in which they were made. With no months given, all are measured.'),
    form('Show', controls, show, { class: 'inline brief' }),
  );
  show();
  return [h('div', { class: 'columns' }, hasRole('model') && outcomesCard(model, show), choice), view];
}

/** `chosen` outlives each drawing, and holds the version whose details are shown. */
function performanceView(model, { versions, challengers, outcomeMonths }, chosen) {
  if (versions.length === 0) {
    const advice = 'Only an applicant who is scored with a reference is kept, and can be given an outcome.';
    return h('section', { class: 'card' }, empty('No decisions to measure', advice));
  }

  const newestFirst = versions.toSorted((a, b) => b.version - a.version);
  const details = h('div');
  const options = newestFirst.map(({ version }) => [version, model.titleOf(version)]);
  const version = select({ 'aria-label': 'Version to measure', onchange: draw }, options, chosen.version);

  function draw() {
    chosen.version = Number(version.value);
    fill(details, versionView(versions.find(each => each.version === chosen.version)));
  }

  draw();
  const labelOf = each => model.titleOf(each.version);
  return [
    card(
      'Every version',
      figuresTable('Performance by version', 'Version', newestFirst, labelOf),
      hint(
        `A month is unfinished until ${plural(outcomeMonths, 'month')} after it. A bad shows sooner than a good, ` +
          'so its figures mislead. Only booked loans have outcomes, so a Gini here is usually below that of ' +
          'development, which counted a wider range of scores.',
      ),
    ),
    h('section', { class: 'card' }, h('div', { class: 'actions choosing' }, version), details),
    challengersCard(challengers),
  ];
}

const gini = value => fixed(value, 3);

const rate = share => percent(share, 2);

function figuresTable(label, first, lines, labelOf) {
  const counts = ['Decisions', 'Approved', 'Booked', 'Goods', 'Bads', 'Unknown'];
  const measures = ['Gini', '95% interval', 'Bad rate', 'Mean pd', 'Jeffreys p'];
  const row = each => [
    [h('span', labelOf(each)), each.unfinished && badge('watch', 'unfinished')],
    ...[each.decisions, each.approved, each.booked, each.goods, each.bads, each.unknown].map(count),
    gini(each.gini),
    interval(each.giniInterval, gini),
    rate(each.badRate),
    rate(each.meanPd),
    fixed(each.jeffreysP, 3),
  ];
  return table(label, [[first, 'whole'], ...[...counts, ...measures].map(figures)], lines.map(row));
}

function versionView(version) {
  const { months, calibration, overrides } = version;
  const inDevelopment = version.developmentGini !== undefined && `${gini(version.developmentGini)} in development`;
  return [
    version.warning && notice('warning', version.warning),
    h(
      'div',
      { class: 'tiles' },
      tile('Gini', gini(version.gini), inDevelopment),
      tile('Bad rate', rate(version.badRate), `${rate(version.meanPd)} predicted`),
      tile('Outcomes', count(version.goods + version.bads), `of ${count(version.booked)} booked`),
      tile(
        'Decisions',
        count(version.decisions),
        `${count(version.referred)} referred, ${count(version.declined)} declined`,
      ),
    ),
    h('h3', 'By month'),
    months.length > 1 && version.goods + version.bads > 0 && monthCharts(months),
    figuresTable('Performance by month', 'Month', months.toReversed(), each => each.month),
    hint('A small Jeffreys p says that the pd is too low.'),
    h('h3', 'Calibration'),
    calibration.length > 0 ? calibrationView(calibration) : hint('No booked loan has an outcome yet.'),
    h('h3', 'Overrides'),
    table(
      'Overrides',
      ['The decision, and what was done', ...groupColumns],
      [...overrideTitles].map(([key, title]) => [title, ...groupCells(overrides[key])]),
    ),
  ];
}

const seriesOf = (items, name, key) => ({ name, values: items.map(each => each[key]) });

const ratesOf = items => [seriesOf(items, 'Bad rate', 'badRate'), seriesOf(items, 'Mean pd', 'meanPd')];

function monthCharts(months) {
  const shared = { labels: months.map(each => each.month), hollow: i => months[i].unfinished };
  return h(
    'div',
    { class: 'columns' },
    lineChart({
      ...shared,
      title: 'Gini. A hollow dot marks an unfinished month.',
      series: [seriesOf(months, 'Gini', 'gini')],
      write: value => fixed(value, 2),
      include: [0, 1],
    }),
    lineChart({ ...shared, title: 'Bad rate against pd', series: ratesOf(months), write: percentTick, include: [0] }),
  );
}

function calibrationView(bands) {
  const scoresOf = ({ lowestScore, highestScore }) =>
    lowestScore === highestScore ? `${lowestScore}` : `${lowestScore}–${highestScore}`;
  const row = band => [
    scoresOf(band),
    count(band.count),
    count(band.bads),
    rate(band.badRate),
    interval(band.interval, percent),
    rate(band.meanPd),
  ];
  const columns = [['Scores', 'whole'], ...['Loans', 'Bads', 'Bad rate', '95% interval', 'Mean pd'].map(figures)];
  return h(
    'div',
    { class: 'columns' },
    lineChart({
      title: 'By band of score',
      labels: bands.map(scoresOf),
      series: ratesOf(bands),
      write: percentTick,
      include: [0],
      height: 330,
    }),
    table('Calibration', columns, bands.map(row)),
  );
}
