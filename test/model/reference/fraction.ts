// Words: arithmetic is exact, and to round is to round half away from zero.

/** In lowest terms, with `d` above zero. */
export type Fraction = { readonly n: bigint; readonly d: bigint };

/** A plain number is always an integer. */
export type Exact = Fraction | number;

function reduced(n: bigint, d: bigint): Fraction {
  if (d === 0n) throw new RangeError("Division by zero");
  if (d < 0n) return reduced(-n, -d);
  let [a, b] = [n < 0n ? -n : n, d];
  while (b !== 0n) [a, b] = [b, a % b];
  return { n: n / a, d: d / a };
}

export function exact(x: Exact): Fraction {
  return typeof x === "number" ? { n: BigInt(x), d: 1n } : x;
}

export const ZERO = exact(0);

/** Reads a decimal such as "0.015". */
export function decimal(text: string): Fraction {
  const [whole, decimals = ""] = text.split(".");
  return reduced(BigInt(`${whole}${decimals}`), 10n ** BigInt(decimals.length));
}

export function percent(text: string): Fraction {
  return divide(decimal(text), 100);
}

export function add(x: Exact, y: Exact): Fraction {
  const [a, b] = [exact(x), exact(y)];
  return reduced(a.n * b.d + b.n * a.d, a.d * b.d);
}

export function subtract(x: Exact, y: Exact): Fraction {
  return add(x, negate(y));
}

export function negate(x: Exact): Fraction {
  const { n, d } = exact(x);
  return { n: -n, d };
}

export function multiply(x: Exact, y: Exact): Fraction {
  const [a, b] = [exact(x), exact(y)];
  return reduced(a.n * b.n, a.d * b.d);
}

export function divide(x: Exact, y: Exact): Fraction {
  const [a, b] = [exact(x), exact(y)];
  return reduced(a.n * b.d, a.d * b.n);
}

export function sum(terms: Exact[]): Fraction {
  return terms.reduce<Fraction>(add, ZERO);
}

/** The sum of whole cents. */
export function total(cents: number[]): number {
  return cents.reduce((a, b) => a + b, 0);
}

export function isLess(x: Exact, y: Exact): boolean {
  const [a, b] = [exact(x), exact(y)];
  return a.n * b.d < b.n * a.d;
}

export function isPositive(x: Exact): boolean {
  return isLess(0, x);
}

export function min(x: Exact, y: Exact): Fraction {
  return exact(isLess(y, x) ? y : x);
}

export function max(x: Exact, y: Exact): Fraction {
  return exact(isLess(x, y) ? y : x);
}

/** By how much `x` is more than `y`, and never below zero. */
export function excess(x: Exact, y: Exact): Fraction {
  return max(0, subtract(x, y));
}

export function round(x: Exact): number {
  const { n, d } = exact(x);
  const half = n < 0n ? -d : d;
  return Number((2n * n + half) / (2n * d));
}

/** Rounds a number that is not negative up to a whole one. */
export function roundUp(x: Exact): Fraction {
  const { n, d } = exact(x);
  return { n: (n + d - 1n) / d, d: 1n };
}

/** The same text for equal numbers. */
export function spell({ n, d }: Fraction): string {
  return `${n}/${d}`;
}

export function toNumber({ n, d }: Fraction): number {
  const nanos = (n * 10n ** 9n) / d;
  return Number(`${nanos}e-9`);
}
