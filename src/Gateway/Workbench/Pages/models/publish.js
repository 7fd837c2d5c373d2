import { api, newKey, path } from '../common/api.js';
import { card, h, hint } from '../common/dom.js';
import { checkbox, confirmed, field, form, textBox } from '../common/forms.js';
import { notice } from '../common/states.js';

/** Says where a new version stands, given the reply to its publishing. */
export function nextStep({ requiresApproval }, { version, champion }) {
  if (champion === version) return `Version ${champion} is the champion, and scores applicants.`;
  const standing = champion ? `Version ${champion} is the champion.` : 'The model has no champion yet.';
  const steps = requiresApproval ? 'approved by a second person, and promoted' : 'promoted';
  return `${standing} The new version scores nobody until it is ${steps}.`;
}

/** A form that publishes under a typed name. `source` gives the `json`, and the options of `publishVersion`. */
export function publishForm(source, controls = [], published = () => {}) {
  const name = textBox({ required: true, placeholder: 'retail' });
  const promote = checkbox('Make it the champion');
  const publish = async () => {
    const model = name.value.trim();

    // These cannot be part of an address, so the server could not say what is wrong with them.
    if (/^\.*$/.test(model)) {
      throw new Error('Type a name for the model, such as retail. Start with a letter or digit.');
    }
    const { json, ...options } = await source();
    return publishVersion(model, json, { ...options, promote: promote.control.checked }).finally(published);
  };
  return form('Publish', [controls, field('Model name', name), promote], publish, { class: 'inline' });
}

/** The card that publishes a model.json from this computer. */
export function publishFileCard(published) {
  // Publishing the same choice of file twice adds one version.
  let key;
  const onchange = () => {
    key = newKey();
  };
  const model = h('input', { type: 'file', accept: '.json', required: true, onchange });
  const report = h('input', { type: 'file', accept: '.html' });
  const source = () => ({ json: model.files[0], key, report: report.files[0] });
  return card(
    'Publish a file',
    hint('Choose the model.json that training wrote. The version keeps its report.html as the model document.'),
    publishForm(source, [field('model.json', model), field('report.html, if any', report)], published),
  );
}

/**
 * Publishes a model.json, and returns the notice to show. A repeat under the same `key` adds no version. Its document
 * comes from a `job`, or from the file `report`.
 */
async function publishVersion(name, json, { key, promote, job, report }) {
  const models = await api.get('/v1/models');
  const model = models.find(each => each.name === name);
  const twin = models.find(each => each.name.toLowerCase() === name.toLowerCase());
  if (!model && twin && !(await confirmTwin(name, twin.name))) {
    return notice('note', `Nothing was published. To add a version to "${twin.name}", type its name exactly so.`);
  }

  const url = path`/v1/models/${name}`;
  const query = new URLSearchParams({ latest: model?.latest ?? 0, ...(job && { job }) });
  const published = await api.send('POST', `${url}/versions?${query}`, json, { 'Idempotency-Key': key });
  const done = `Published as version ${published.version}.`;
  const link = h('a', { href: path`#/models/${name}` }, `Open ${name}`);
  if (report) {
    try {
      await api.send('PUT', `${url}/versions/${published.version}/document`, report, { 'Content-Type': 'text/html' });
    } catch (fault) {
      return notice('error', `${done} Its document was not taken. ${fault.message} `, link);
    }
  }

  const state = await api.get(url);
  let { champion } = published;
  if (promote && champion !== published.version && !state.requiresApproval) {
    try {
      const choice = { version: published.version, from: model?.champion ?? 0 };
      const promoted = await api.send('PUT', `${url}/champion`, choice);
      champion = promoted.champion;
    } catch (fault) {
      return notice('error', `${done} Its promotion failed. ${fault.message} `, link);
    }
  }
  return notice('done', `${done} ${nextStep(state, { ...published, champion })} `, link);
}

const confirmTwin = (name, twin) =>
  confirmed(
    `Make a second model, "${name}"?`,
    `There is a model named "${twin}". Letter case counts in a name, so its callers would not get this card.`,
    'Make a second model',
  );
