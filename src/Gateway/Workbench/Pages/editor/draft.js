import { api, path } from '../common/api.js';

/** The server's draft as last seen. Changes go one at a time, each worked out from the result of the one before. */
export class Draft {
  /** Null while a refit is due, so that old points never stand beside new bins. */
  fit = null;
  fitFault = null;
  fault = null;
  isBusy = false;
  #queue = Promise.resolve();
  #refits = 0;
  #changed;

  constructor(view, changed) {
    this.view = view;
    this.#changed = changed;
  }

  get #url() {
    return path`/v1/drafts/${this.view.id}`;
  }

  characteristic(name) {
    return this.view.characteristics.find(each => each.name === name);
  }

  /** `make` is given the characteristic as it then is, and returns the edit, or nothing. */
  edit(name, make) {
    this.#change(() => {
      const edit = make(this.characteristic(name));
      return edit && api.send('POST', `${this.#url}/edits`, { revision: this.view.revision, edit: { name, ...edit } });
    });
  }

  move(by) {
    this.#change(() => this.view.history[this.view.step + by] && this.#step(this.view.step + by));
  }

  goTo(step) {
    this.#change(() => this.#step(step));
  }

  /** Once the edits that are under way have ended. A refused one is pointed out once, lest it be thought to be in the spec. */
  async spec() {
    await this.#queue;
    if (this.fault) {
      this.fault = null;
      throw new Error('Your last edit was refused, so the spec does not have it. Correct it, or choose this again to go on without it.');
    }
    return this.view.spec;
  }

  async refit() {
    const turn = ++this.#refits;
    const [fit, fault] = await api.get(`${this.#url}/fit`).then(reply => [reply, null], error => [null, error.message]);
    if (turn !== this.#refits) return;
    const isOurs = fit?.revision === this.view.revision;
    [this.fit, this.fitFault] = isOurs ? [fit, null] : [null, fault ?? 'The draft was changed in another window. Reload this page.'];
    this.#changed();
  }

  #step(step) {
    return api.send('PUT', `${this.#url}/step`, { revision: this.view.revision, step });
  }

  #change(send) {
    this.#queue = this.#queue.then(async () => {
      const before = this.view.revision;
      this.#refits++;
      [this.fault, this.isBusy] = [null, true];
      const slow = setTimeout(this.#changed, 400);
      try {
        this.view = await send() || this.view;
      } catch (error) {
        this.fault = error.message;

        // After a conflict or an outage the server may hold more than we have seen.
        if (error.status && error.status !== 422) this.view = await api.get(this.#url).catch(() => this.view);
      }
      clearTimeout(slow);
      this.isBusy = false;
      if (this.view.revision !== before) [this.fit, this.fitFault] = [null, null];
      this.#changed();
      if (!this.fit) this.refit();
    });
  }
}
