import { api, path } from './common/api.js';
import { h } from './common/dom.js';
import { field, form } from './common/forms.js';
import { notice } from './common/states.js';

const providerFaults = new Map([
  ['no-role', 'Your identity provider gives you no role in Scorecards. Ask an administrator for one.'],
  ['failed', 'Sign-in through your identity provider failed. Try again; the gateway\'s log says why.'],
]);

export async function signInPage(visit, signedIn) {
  const provider = await api.get('/workbench/provider');
  const key = h('input', { type: 'password', required: true, autocomplete: 'off', 'data-first': true });
  const fault = providerFaults.get(visit.query.get('sign-in'));
  return h('section', { class: 'card sign-in' },
    h('h1', 'Sign in'),
    fault && notice('error', fault),
    provider.offered && [
      h('a', { class: 'button primary', href: path`/workbench/provider/sign-in` }, 'Sign in with your organisation'),
      h('p', { class: 'hint' }, 'Or use a key.'),
    ],
    form('Sign in', [field('API key', key, 'The command "scorecard serve" prints one on its first start. An administrator can make you another.')], async () => {
      await signIn(key.value.trim());
      signedIn();
    }));
}

async function signIn(key) {
  const unknown = () => new Error('That key is not known, or has been revoked. Check that you copied all of it.');
  if (!/^[!-~]+$/.test(key)) throw unknown();
  await api.send('POST', '/workbench/session', undefined, { Authorization: `Bearer ${key}` }).catch(fault => {
    throw fault.status === 401 ? unknown() : fault;
  });
  await api.get('/workbench/session').catch(fault => {
    throw fault.status === 401 ? new Error('The key is right, but the browser did not keep the cookie. Reach this server by https or as localhost, and allow cookies.') : fault;
  });
}
