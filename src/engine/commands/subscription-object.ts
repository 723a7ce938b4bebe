import { DurableObject } from "cloudflare:workers";
import type { Command } from "../../billing/commands";
import type { Env } from "../../env";
import { type CommandRequest, type CommandResult, perform } from "./perform";
import { type Reply, SerialQueue, unwrap } from "./serial-queue";

/** Takes one subscription's commands in turn. It stores nothing: D1 is the truth, and the last fence. */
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
