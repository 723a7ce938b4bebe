import { DurableObject } from "cloudflare:workers";
import type { Command } from "../../billing/commands";
import type { Env } from "../../env";
import { type CommandRequest, type CommandResult, perform } from "./perform";
import { type Reply, SerialQueue, unwrap } from "./serial-queue";

/**
 * Runs one subscription's commands one at a time. It stores nothing: D1 holds the state, and its constraints have
 * the last word.
 */
export class SubscriptionObject extends DurableObject<Env> {
  readonly #queue = new SerialQueue();

  perform(request: CommandRequest, id: number, command: Command): Promise<Reply<CommandResult>> {
    return this.#queue.run(() => perform(this.env, request, id, command));
  }
}

/** Has the subscription's Durable Object carry out a command. */
export async function send(
  env: Env,
  request: CommandRequest,
  id: number,
  command: Command,
): Promise<CommandResult> {
  const stub = env.SUBSCRIPTIONS.getByName(`${request.merchantId}/${id}`) as unknown as SubscriptionObject;
  return unwrap(await stub.perform(request, id, command));
}
