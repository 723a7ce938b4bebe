/** The simulation's only source of chance (mulberry32), so that a seed always gives the same run. */
export class Random {
  #state;

  constructor(seed) {
    this.#state = Math.imul(seed, 0x9e3779b1);
  }

  /** From 0 up to, but not including, 1. */
  next() {
    this.#state = (this.#state + 0x6d2b79f5) | 0;
    let bits = Math.imul(this.#state ^ (this.#state >>> 15), this.#state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  }

  chance = (probability) => this.next() < probability;

  /** Both ends included. */
  between = (least, most) => least + Math.floor(this.next() * (most - least + 1));

  /** Undefined if there are none. */
  pick = (choices) => choices[this.between(0, choices.length - 1)];

  /** Takes one out of the list. */
  take = (list) => list.splice(this.between(0, list.length - 1), 1)[0];

  /** The value, or else undefined, which JSON leaves out. */
  maybe = (probability, value) => (this.chance(probability) ? value : undefined);

  /** One of the choices, as often as its `weight` says. */
  weighted(choices) {
    let left = this.next() * choices.reduce((total, { weight }) => total + weight, 0);
    return choices.find(({ weight }) => {
      left -= weight;
      return left < 0;
    });
  }
}
