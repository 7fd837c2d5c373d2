import { api, follow, path } from '../common/api.js';
import { card, figures, fill, h, heading, hint, table } from '../common/dom.js';
import { count, plural, shorten } from '../common/format.js';
import { checkbox, entry, field, form, select } from '../common/forms.js';
import { badge, findings, loading, notice } from '../common/states.js';
import { Choices } from './choices.js';

const kinds = new Map([['numeric', 'Numbers'], ['categorical', 'Levels'], ['date', 'Dates'], ['identifier', 'Identifier'], ['empty', 'Empty'], ['unreadable', 'Unreadable']]);

/** By data set, so that going back from a failed job finds the form as it was left. */
const remembered = new Map();

export function columnsPage(visit, name) {
  const [choices, status, content] = [remembered.get(name) ?? new Choices(), h('div'), h('div')];
  remembered.set(name, choices);
  let [reads, shown] = [0, null];

  // The form stays while the file is read again, so that focus is kept and a choice that fails can be corrected.
  const read = async () => {
    const turn = ++reads;
    status.className = content.firstChild ? 'floating' : '';
    fill(status, loading(`Reading ${name}`));
    const [survey, fault] = await surveyOf(name, choices, visit.signal).then(found => [found], error => [null, error]);
    if (turn !== reads || visit.signal.aborted) return;
    fill(status, fault && notice('error', fault.message, h('button', { onclick: read }, 'Try again')));
    if (survey) {
      shown = survey;
      choices.keepOnly(survey.columns);
      fill(content, surveyView(name, survey, choices, read));
    } else if (!content.firstChild) {
      // They cannot be seen, and so could not be corrected.
      choices.columns.clear();
    }
  };
  const oninput = () => {
    const hadHoldout = choices.isWritten('holdout');
    choices.more = more.value;
    if (shown && choices.isWritten('holdout') !== hadHoldout) fill(content, surveyView(name, shown, choices, read));
  };
  const more = h('textarea', { rows: 4, spellcheck: 'false', placeholder: 'input: { sheet: Loans }\nbinning: { maxBins: 6 }', oninput }, choices.more);
  read();
  return [
    heading(name, 'Say which column is the outcome, and check how the others were read.'),
    status,
    content,
    card('More choices', field('Any other keys of a spec, as YAML', more, 'They apply to reading and to training.'), h('button', { onclick: read }, 'Read the file again')),
  ];
}

async function surveyOf(name, choices, signal) {
  const job = await follow((await api.send('POST', '/v1/jobs/survey', { data: [name], spec: choices.reading() })).id, signal, () => {});
  if (job.state !== 'succeeded') throw new Error(job.error ?? 'The survey was cancelled.');
  return api.get(path`/v1/jobs/${job.id}/files/columns.json`);
}

function surveyView(name, survey, choices, read) {
  const [meanings, columns] = [h('div'), h('div')];
  const draw = () => {
    fill(meanings, meaningsOf(survey.columns.find(column => column.name === choices.target), choices));
    fill(columns, table('Columns', ['Use', 'Read as', figures('Missing'), figures('Distinct'), 'Holds', 'Special codes'], survey.columns.map(row)));
  };
  const chooser = (label, offered, none, chosen, choose, note) => field(label, select(
    { key: label, required: label === 'Target', onchange: ({ target }) => { choose(survey.columns[target.value]); draw(); } },
    [['', none], ...offered.map(column => [survey.columns.indexOf(column), column.name])], survey.columns.findIndex(column => column.name === chosen)), note);
  const reread = (column, change) => {
    choices.set(column.name, change);
    read();
  };
  const row = column => {
    const [role, given] = [choices.roleOf(column.name), choices.columns.get(column.name) ?? {}];
    const isUsable = given.type || ['numeric', 'categorical', 'unreadable'].includes(column.kind);
    const onchange = ({ target }) => (target.checked ? choices.excluded.delete(column.name) : choices.excluded.add(column.name));
    return [
      [checkbox(column.name, { key: `use/${column.name}`, checked: !role && !!isUsable && !choices.excluded.has(column.name), disabled: !!role || !isUsable, onchange }), role && badge('info', role)],
      select(
        { key: `type/${column.name}`, 'aria-label': `Read ${column.name} as`, onchange: ({ target }) => reread(column, { type: target.value || undefined }) },
        [['', given.type ? 'Detect' : `${kinds.get(column.kind)} (detected)`], ['numeric', 'Numbers'], ['categorical', 'Levels']], given.type ?? ''),
      count(column.missing),
      column.values ? count(column.values.length) : `about ${count(Number(column.distinct.toPrecision(2)))}`,
      column.problem ? notice('warning', column.problem) : h('span', { class: 'hint' }, holds(column)),
      entry({ key: `codes/${column.name}`, 'aria-label': `Special codes of ${column.name}`, size: 10 }, given.codes ?? '', codes => reread(column, { codes })),
    ];
  };
  const holdout = choices.isWritten('holdout') ? select({ disabled: true }, [['', 'As under "More choices"']]) : select({ onchange: () => { choices.holdout = holdout.value; } },
    [['', '30% at random'], ['0.2', '20% at random'], ['0.1', '10% at random'], ['0', 'None']], choices.holdout);
  const train = async () => {
    const job = await api.send('POST', '/v1/jobs/train', { data: [name], spec: choices.training() });
    location.hash = path`#/jobs/${job.id}`;
  };
  draw();
  return [
    card('Outcome and sample', form('Train', [
      h('div', { class: 'fields' },
        chooser('Target', survey.columns.filter(column => column.values?.length > 1), 'Choose a column', choices.target, column => choices.setTarget(column), 'A column of up to 20 values.'),
        chooser('Id', survey.columns, 'None', choices.id, column => { choices.id = column?.name; }, 'The hold-out is drawn by it.'),
        chooser('Weight', survey.columns.filter(column => column.kind === 'numeric'), 'None', choices.weight, column => { choices.weight = column?.name; }, 'How many accounts a row stands for.'),
        field('Hold-out', holdout, 'Kept back to test the card.')),
      meanings,
    ], train)),
    card(`${plural(survey.columns.length, 'column')}, ${plural(survey.rows, 'row')}`,
      hint('Untick what must not enter the card, such as anything known only after the decision. A special code, such as 9999 for "no file", gets a bin of its own; separate several with semicolons.'),
      findings(survey.findings), columns),
  ];
}

const meaningsOf = (target, choices) => target && h('fieldset', h('legend', `What each value of ${target.name} means`), h('div', { class: 'fields' },
  target.values.map(({ value, rows }) => field(`"${value}" (${plural(rows, 'row')})`, select(
    { required: true, onchange: event => choices.meanings.set(value, event.target.value) },
    [['', 'Choose'], ['good', 'Good'], ['bad', 'Bad'], ['indeterminate', 'Indeterminate: leave out']], choices.meanings.get(value))))));

function holds(column) {
  if (typeof column.smallest === 'number') return `${column.smallest} to ${column.largest}`;
  const shown = column.values?.map(each => each.value) ?? column.examples;
  return shorten(shown.join(', ') + (column.values ? '' : ', …'), 60);
}
