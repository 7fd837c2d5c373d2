import { parseCodes } from '../common/format.js';

/** JSON is YAML, once the characters that YAML takes for line ends or forbids are escaped. */
const yaml = value => JSON.stringify(value).replace(/[\u007f-\u009f\u2028\u2029\ufeff\ufffe\uffff]/g, letter => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** What the modeller has chosen on the columns page, and the spec that says so. */
export class Choices {
  target;
  id;
  weight;
  holdout = '';
  more = '';
  meanings = new Map();
  excluded = new Set();
  columns = new Map();

  /** Which value is bad is filled in only where the server finds no doubt. */
  setTarget(column) {
    this.target = column?.name;
    this.meanings = new Map(column?.values.map(({ value }) => [value, !column.bad || value.toLowerCase() === 'indeterminate' ? '' : column.bad.includes(value) ? 'bad' : 'good']));
  }

  set(name, change) {
    this.columns.set(name, { ...this.columns.get(name), ...change });
  }

  /** Whether the modeller's own text has this key at its top level. */
  isWritten(key) {
    return new RegExp(`^["']?${key}["']?\\s*:`, 'm').test(this.more);
  }

  roleOf(name) {
    return ['target', 'id', 'weight'].find(role => this[role] === name);
  }

  /** Another sheet or delimiter gives other columns, and a choice that is not shown must not be sent. */
  keepOnly(columns) {
    const find = name => columns.find(column => column.name === name);
    const values = find(this.target)?.values;
    if (!values || values.length !== this.meanings.size || !values.every(({ value }) => this.meanings.has(value))) this.setTarget(undefined);
    [this.id, this.weight] = [find(this.id)?.name, find(this.weight)?.kind === 'numeric' ? this.weight : undefined];
    this.excluded = new Set([...this.excluded].filter(find));
  }

  reading() {
    return this.#write({});
  }

  training() {
    const meaning = wanted => [...this.meanings].filter(([, each]) => each === wanted).map(([value]) => value);
    if (meaning('bad').length === 0 || meaning('good').length === 0) throw new Error('Mark at least one value of the target as bad, and one as good.');
    return this.#write({
      target: this.target, bad: meaning('bad'), good: meaning('good'), indeterminate: meaning('indeterminate'), id: this.id, weight: this.weight,
      exclude: [...this.excluded].filter(name => !this.roleOf(name)), holdout: this.holdout === '' || this.isWritten('holdout') ? undefined : Number(this.holdout),
    });
  }

  /** The modeller's own text goes first, so that a message's line number is theirs. */
  #write(keys) {
    const given = [...this.columns].filter(([, { type, codes }]) => type || codes).map(([name, { type, codes }]) => [name, { type, special: parseCodes(codes ?? '') }]);
    const characteristics = given.length > 0 ? Object.fromEntries(given) : undefined;
    const entries = Object.entries({ ...keys, characteristics }).filter(([, value]) => value !== undefined && value.length !== 0);
    const [twice] = entries.find(([key]) => this.isWritten(key)) ?? [];
    if (twice) throw new Error(`\`${twice}\` is set both by the form and under "More choices". Keep it in one place.`);
    return [this.more, ...entries.map(([key, value]) => `${key}: ${yaml(value)}`)].join('\n');
  }
}
