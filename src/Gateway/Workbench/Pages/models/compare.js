import { figures, h, hint, table } from '../common/dom.js';
import { fixed } from '../common/format.js';
import { badge } from '../common/states.js';

/** Then the bins of the first characteristic are the segments, and their points the base points. */
const isSegmented = card => card.characteristics.some(each => each.segment !== undefined);

const hasPoints = card => card.classes?.slopes !== 'separate';

export function compareTab(model) {
  const numbers = model.versions.map(each => each.version).sort((a, b) => a - b);
  const other = model.challenger ?? numbers.findLast(version => version !== model.champion) ?? model.champion;
  return model.choosing([['First version', model.champion], ['Second version', other]], async (...versions) => {
    const cards = await Promise.all(versions.map(version => model.card(version)));
    const line = (label, write) => [label, ...cards.map(write)];
    const names = [...new Set(cards.flatMap(card => card.characteristics.map(each => each.name)))];
    return [
      numbers.length === 1 && hint('There is one version so far. Publish another to compare them.'),
      table('Summary', ['In development', ...versions.map(version => figures(`Version ${version}`))], [
        line('Gini', ({ baseline }) => fixed(baseline && 2 * baseline.auc - 1, 4)),
        line('AUC', card => fixed(card.baseline?.auc, 4)),
        line('KS', card => fixed(card.baseline?.ks, 4)),
        ...cards.some(isSegmented) ? [line('Segments', card => (isSegmented(card) ? card.characteristics[0].bins.length : 1))] : [],
        line('Characteristics', card => new Set(card.characteristics.slice(isSegmented(card) ? 1 : 0).map(each => each.name)).size),
        line('Scaling', ({ scaling }) => `${scaling.points} at ${scaling.odds}:1, ${scaling.pdo} to double`),
        line('Base points', card => (!hasPoints(card) ? 'none' : isSegmented(card) ? 'by segment' : fixed(card.basePoints, 0))),
        line('Cut-off', card => fixed(card.cutoff?.score, 0)),
      ]),
      names.map(name => sideBySide(name, versions, cards.map(card => card.characteristics.filter(each => each.name === name).map(each => tableOf(each, card))))),
    ];
  });
}

/** A name has a table for each segment that uses it. */
function sideBySide(name, versions, sides) {
  const [first, second] = sides.map(tables => JSON.stringify(tables));
  const bins = sides.map(tables => JSON.stringify(tables.map(({ segment, lines }) => [segment, lines.map(([label]) => label)])));
  const change = first === second ? null : sides.some(tables => tables.length === 0) ? 'in one only' : bins[0] === bins[1] ? 'other points' : 'other bins';
  return [
    h('h3', name, change && badge(change === 'other points' ? 'idle' : 'info', change)),
    h('div', { class: 'columns' }, sides.map((tables, side) => h('div', tables.length === 0
      ? hint(`Not in version ${versions[side]}.`)
      : tables.map(({ segment, lines }) => table(`${name} in version ${versions[side]}${segment}`, [`Version ${versions[side]}${segment}`, figures('WOE'), figures('Points')], lines))))),
  ];
}

const tableOf = ({ segment, bins, slope }, card) => ({
  segment: segment === undefined ? '' : `, segment ${labelOf(card.characteristics[0].bins[segment])}`,
  lines: bins.map(bin => [labelOf(bin), fixed(bin.woe, 3), !hasPoints(card) ? 'none' : slope !== undefined && bin.range ? 'by value' : fixed(bin.points, 0)]),
});

function labelOf({ range, values = [], missing }) {
  const [lower, upper] = range ?? [];
  const span = !range ? [] : lower === null ? [upper === null ? 'any number' : `under ${upper}`] : [upper === null ? `${lower} or more` : `${lower} to under ${upper}`];
  return [...span, ...values, ...missing ? ['(missing)'] : []].join(' | ');
}
