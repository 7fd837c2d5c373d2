import { api } from '../common/api.js';
import { card, figures, fill, h, hint, table, tile } from '../common/dom.js';
import { fixed, percent } from '../common/format.js';
import { field, form } from '../common/forms.js';
import { hasRole, needsRole } from '../common/roles.js';
import { empty, notice } from '../common/states.js';

export async function applicantTab(model) {
  if (!hasRole('score')) return card('Applicant', needsRole('score'));
  const champion = await model.card(model.champion);
  const columns = Map.groupBy(champion.characteristics.flatMap(each => each.cross ?? [each]), each => each.name);
  const inputs = new Map([...columns.keys()].map(name => [name, h('input', { type: 'text', autocomplete: 'off', spellcheck: 'false' })]));
  const result = h('div', { role: 'status' });
  let typed = 0;

  // A score must never stand beside values that did not earn it.
  const clear = () => {
    typed++;
    fill(result, empty('No score yet', 'Fill in the applicant, and choose "Score".'));
  };

  // Values go as typed, so that the server reads them as it would any other caller's, and refuses what is ambiguous.
  const score = async () => {
    clear();
    const [turn, applicant] = [typed, new Map([...inputs].map(([name, input]) => [name, input.value.trim() === '' ? null : input.value]))];
    const reply = await api.send('POST', `${model.url}/score`, Object.fromEntries(applicant));
    if (turn === typed) fill(result, replyView(reply, applicant, champion));
  };
  clear();
  return h('div', { class: 'columns' },
    card('Applicant',
      hint('Leave a field empty if it is not known. The champion scores this like any other request, so it counts towards stability.'),
      form('Score', h('div', { class: 'fields' }, [...columns].map(([name, uses], j) => inputField(name, uses, inputs.get(name), `levels-${j}`))), score, { oninput: clear })),
    card('Result', result));
}

function inputField(name, uses, input, id) {
  const values = [...new Set(uses.flatMap(each => each.bins ?? []).flatMap(bin => bin.values ?? []))];
  input.setAttribute('list', id);
  const note = uses[0].type !== 'numeric' ? 'A level' : `A number${uses[0].unit ? ` in ${uses[0].unit}` : ''}${values.length > 0 ? `, or ${values.join(' or ')}` : ''}`;
  return [field(name, input, note), h('datalist', { id }, values.map(value => h('option', { value })))];
}

function replyView(reply, applicant, champion) {
  const valueOf = name => (champion.characteristics.find(each => each.name === name)?.cross ?? [{ name }]).map(column => applicant.get(column.name) ?? '(missing)').join(' & ');
  const points = Object.entries(reply.points ?? {}).map(([name, earned]) => [name, valueOf(name), fixed(earned, 0)]);
  const probabilities = Object.entries(reply).filter(([key]) => key.startsWith('p_')).map(([key, chance]) => [key.slice(2), chance]);
  return [
    h('div', { class: 'tiles' },
      reply.score !== undefined && tile('Score', String(reply.score), `by version ${reply.version}${reply.segment ? `, segment ${reply.segment}` : ''}`),
      reply.pd !== undefined && tile('Probability of bad', percent(reply.pd, 2)),
      reply.decision && tile('Decision', reply.decision)),
    reply.warnings && notice('warning', reply.warnings),
    probabilities.length > 0 && table('Probabilities', ['Outcome', figures('Probability')], probabilities.map(([level, chance]) => [level, percent(chance, 2)])),
    reply.reasons?.length > 0 && [h('h3', 'Reasons, the weightiest first'), h('ol', { 'aria-label': 'Reasons' }, reply.reasons.map(reason => h('li', reason)))],
    points.length > 0 && table('Points', ['Characteristic', 'Value', figures('Points')], [...reply.basePoints ? [['Base points', '', fixed(reply.basePoints, 0)]] : [], ...points]),
  ];
}
