import { Refusal, type RefusalDetails } from "../../billing/core/refusal";

/** A result or a refusal. Errors lose their class on the way out of a Durable Object, and values do not. */
export type Reply<T> = { ok: true; value: T } | { ok: false; reason: RefusalDetails };

/**
 * Runs work strictly one piece after another. A Durable Object needs this: it lets other calls in
 * whenever it awaits anything but its own storage, such as D1.
 */
export class SerialQueue {
  #last: Promise<unknown> = Promise.resolve();

  run<T>(work: () => Promise<T>): Promise<Reply<T>> {
    const reply = this.#last.then(work).then(
      (value): Reply<T> => ({ ok: true, value }),
      (error): Reply<T> => {
        if (error instanceof Refusal) return { ok: false, reason: error.details };
        // Drizzle's wrapper quotes the query's parameters, and its cause would not survive the trip.
        throw error instanceof Error && error.cause instanceof Error ? error.cause : error;
      },
    );
    this.#last = reply.catch(() => {});
    return reply;
  }
}

/** The value, or the refusal thrown again on this side. */
export function unwrap<T>(reply: Reply<T>): T {
  if (!reply.ok) throw new Refusal(reply.reason);
  return reply.value;
}
