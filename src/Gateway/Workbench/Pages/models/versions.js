import { api } from '../common/api.js';
import { card, figures, fill, h, hint, table, unseen } from '../common/dom.js';
import { count, fixed, percent, time } from '../common/format.js';
import { attempt, confirmed, field, form, select } from '../common/forms.js';
import { badge, notice, part } from '../common/states.js';

const formats = [
  ['json', 'model.json'], ['format=pmml', 'PMML'], ['format=xlsx', 'Excel workbook'],
  ['format=sql&dialect=postgres', 'SQL for PostgreSQL'], ['format=sql&dialect=sqlserver', 'SQL for SQL Server'], ['format=sql&dialect=sqlite', 'SQL for SQLite'],
];

export function versionsTab(first) {
  const [content, outcome] = [h('div'), h('div')];
  const draw = model => {
    const change = (label, method, route, body, question) => h('button', {
      class: body ? 'quiet' : null,
      onclick: async () => (!question || await confirmed(question, 'Every gateway will score with it within a second.', label)) && attempt(outcome, 'Changing', async () => {
        const now = await api.send(method, `${model.url}/${route}`, body);
        draw(await model.reread());
        return notice('done', `Version ${now.champion} is the champion. ${now.challenger ? `Version ${now.challenger} is the challenger.` : 'There is no challenger.'}`);
      }),
    }, label);
    const row = ({ version, publishedAt, publishedBy, sha256 }) => [
      [h('b', version), model.roleOf(version) && badge(version === model.champion ? 'good' : 'info', model.roleOf(version))], time(publishedAt), publishedBy, h('code', { title: sha256 }, sha256.slice(0, 12)),
      version !== model.champion && [
        change('Promote', 'PUT', 'champion', { version }, `Make version ${version} the champion?`),
        version !== model.challenger && change('Challenge', 'PUT', 'challenger', { version }),
      ],
    ];
    fill(content,
      table('Versions', ['Version', 'Published', 'By', 'SHA-256', [unseen('Actions'), 'number']], model.versions.toSorted((a, b) => b.version - a.version).map(row)),
      h('div', { class: 'actions' },
        model.versions.length > 1 && change('Roll back', 'POST', 'rollback', undefined, 'Go back to the previous champion?'),
        model.challenger && change('End the challenge', 'DELETE', 'challenger')));
  };
  draw(first);
  return [card('Versions', content, outcome), card('Export', exporting(first)), card('Challengers in the shadow', part('Loading', () => shadow(first)))];
}

function exporting(model) {
  const version = select({}, model.versions.map(each => [each.version, `Version ${each.version}`]), model.champion);
  const format = select({}, formats);
  const download = async () => {
    const url = `${model.url}/versions/${version.value}${format.value === 'json' ? '' : `/export?${format.value}`}`;

    // Asked for first, so that a refusal is shown here and not saved as a file.
    await api.text(url);
    h('a', { href: url, download: `${model.name}-${version.value}.${new URLSearchParams(format.value).get('format') ?? 'json'}` }).click();
  };
  return form('Download', [field('Version to export', version), field('Format', format)], download, { class: 'inline' });
}

async function shadow(model) {
  const pairs = await api.get(`${model.url}/shadow`);
  return pairs.length === 0
    ? hint('Once a challenger has scored some applicants, its means are set beside the champion\'s here.')
    : table('Shadow', ['Champion', 'Challenger', ...['Applicants', 'Refused by the challenger', 'Mean score', 'Challenger\'s', 'Mean pd', 'Challenger\'s'].map(figures)], pairs.map(pair => [
      pair.champion, pair.challenger, count(pair.applicants), count(pair.challengerRefused),
      fixed(pair.championMeanScore, 1), fixed(pair.challengerMeanScore, 1), percent(pair.championMeanPd, 2), percent(pair.challengerMeanPd, 2),
    ]));
}
