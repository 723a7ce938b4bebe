/** Dates outside these years are taken to be mistakes. */
const [EARLIEST, LATEST] = [Date.UTC(1970, 0, 2), Date.UTC(2300, 0, 1)];

/** An email address. Letters of any script are allowed, and nothing that could end a header. */
export const EMAIL: RegExp = /^[^\s@<>(),;:"\\[\]]+@[^\s@<>(),;:"\\[\]]+\.[^\s@<>(),;:"\\[\].]+$/;

/** The most of one item that a subscription may hold. */
export const MAX_QUANTITY: number = 1_000_000_000;

/** The most characters that a record's metadata may have, as JSON. */
export const MAX_METADATA: number = 8000;

/** Whether a time lies in the years that Perennial bills in. */
export function isPlausible(time: number): boolean {
  return time >= EARLIEST && time < LATEST;
}
