/** What makes a request's writes happen once, however often the request is retried. */
export type IdempotencyScope = {
  /** An earlier try of this request has already written, so checks that it passed then must not refuse it now. */
  readonly resumed: boolean;
  /** The key of the next write's idempotency record. A retry gets the same keys in the same order. */
  nextKey(): string | undefined;
};

/** For a request without an Idempotency-Key, and for writes that are safe to repeat. */
export const NO_IDEMPOTENCY: IdempotencyScope = { resumed: false, nextKey: () => undefined };

/** The key of the idempotency record of a request's write, counted from 0. These are stored. */
export function recordKeyOf(requestKey: string, write: number): string {
  return `${requestKey} ${write}`;
}

/** The scope of one try of the request with this key. `writes` is how many writes it has started. */
export function idempotencyScope(
  requestKey: string,
  resumed = false,
): IdempotencyScope & { readonly writes: number } {
  let writes = 0;
  return {
    resumed,
    nextKey: () => recordKeyOf(requestKey, writes++),
    get writes() {
      return writes;
    },
  };
}
