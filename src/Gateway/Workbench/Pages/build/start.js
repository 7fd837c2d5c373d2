import { api, path } from '../common/api.js';
import { card, figures, fill, h, heading, hint, table, unseen } from '../common/dom.js';
import { bytes, percent, time } from '../common/format.js';
import { attempt, confirmed } from '../common/forms.js';
import { empty, load, loading, part } from '../common/states.js';
import { jobsTable } from './job.js';

const exampleName = 'example-applications.csv';

export const startPage = () => [
  heading('Build a scorecard', 'Start from a table with a row for each account, and a column that marks the bad ones.'),
  dropZone(),
  h('div', { class: 'columns' }, card('Data sets', part('Loading data sets', dataSets)), card('Drafts', drafts())),
  card('Recent training', part('Loading jobs', trainingJobs)),
];

function dropZone() {
  const outcome = h('div', { class: 'outcome' });
  const open = name => { location.hash = path`#/data/${name}`; };
  const exists = async name => (await api.get('/v1/datasets')).some(each => each.name === name);
  const upload = async (name, file) => {
    await api.upload(name, file, share => fill(outcome, loading(`Uploading ${name}: ${percent(share, 0)}`)));
    open(name);
  };
  const take = ([file, ...others]) => file && attempt(outcome, 'Uploading', async () => {
    chooser.value = '';
    if (others.length > 0) throw new Error('Drop one file at a time. To train on several as one table, use the command line.');
    if (!await exists(file.name) || await confirmed(`Replace ${file.name}?`, 'A data set has this name already. Drafts made on it will not open if its content changes.', 'Replace')) {
      await upload(file.name, file);
    }
  });
  const example = () => attempt(outcome, 'Making the example', async () =>
    (await exists(exampleName) ? open(exampleName) : upload(exampleName, new Blob([await api.text('/workbench/example.csv')]))));
  const chooser = h('input', { type: 'file', hidden: true, onchange: () => take(chooser.files) });
  const over = isOver => event => {
    event.preventDefault();
    zone.classList.toggle('over', isOver);
    if (event.type === 'drop') take(event.dataTransfer.files);
  };
  const zone = h('section', { class: 'drop', ondragover: over(true), ondragleave: over(false), ondrop: over(false) },
    h('h2', 'Drop a file here'),
    hint('CSV, Excel or Parquet. The example is 5,000 simulated applications.'),
    h('div', { class: 'actions' }, chooser, h('button', { class: 'primary', onclick: () => chooser.click() }, 'Choose a file'), h('button', { onclick: example }, 'Use the example')),
    outcome);
  return zone;
}

async function dataSets() {
  const sets = await api.get('/v1/datasets');
  return sets.length === 0
    ? empty('No data yet', 'Files that you upload, or put in the data directory, are listed here.')
    : table('Data sets', ['Name', figures('Size'), 'Changed'], sets.map(each => [h('a', { href: path`#/data/${each.name}` }, each.name), bytes(each.bytes), time(each.changedAt)]));
}

function drafts() {
  const [list, outcome] = [h('div'), h('div')];
  const remove = async draft => await confirmed('Delete this draft?', 'Its edits and their history are lost. Published models stay.', 'Delete') && attempt(outcome, 'Deleting', async () => {
    await api.send('DELETE', path`/v1/drafts/${draft.id}`);
    show();
  });
  const row = draft => [
    h('a', { href: path`#/drafts/${draft.id}`, title: `Made by ${draft.createdBy}` }, draft.data.join(', ')), draft.step, time(draft.changedAt),
    h('button', { class: 'quiet', onclick: () => remove(draft) }, 'Delete'),
  ];
  const show = () => load(list, 'Loading drafts', async () => {
    const all = await api.get('/v1/drafts');
    return all.length === 0
      ? empty('No drafts yet', 'Train a card, then choose "Edit the bins". Your edits are kept here.')
      : table('Drafts', ['Data', figures('Edits'), 'Changed', [unseen('Actions'), 'number']], all.map(row));
  });
  show();
  return [list, outcome];
}

async function trainingJobs() {
  const jobs = (await api.get('/v1/jobs')).filter(job => job.kind === 'train').slice(0, 8);
  return jobs.length === 0 ? empty('Nothing trained yet', 'Choose a data set above to begin.') : jobsTable(jobs);
}
