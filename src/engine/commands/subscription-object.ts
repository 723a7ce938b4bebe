import { DurableObject } from "cloudflare:workers";
import { type Command, isRepeatable } from "../../billing/commands";
import type { Env } from "../../env";
import { messageOf } from "../../log";
import { retrying } from "../../trouble";
import { type CommandRequest, type CommandResult, perform } from "./perform";
import { type Reply, SerialQueue, unwrap } from "./serial-queue";

/**
 * Runs one subscription's commands one at a time. It stores nothing: D1 holds the state, and its constraints have
 * the last word.
 */
export class SubscriptionObject extends DurableObject<Env> {
  readonly #queue = new SerialQueue();

  /**
   * After a deploy an object can run the old code for some minutes, and that must not decide for the new. So a version
   * that changes commands or stored state gives this method a new name, which old objects lack.
   */
  performV2(request: CommandRequest, id: number, command: Command): Promise<Reply<CommandResult>> {
    return this.#queue.run(() => perform(this.env, request, id, command));
  }

  /** What a Worker of version 1 calls, in those same minutes. */
  perform(request: CommandRequest, id: number, command: Command): Promise<Reply<CommandResult>> {
    return this.performV2(request, id, command);
  }
}

/** Has the subscription's Durable Object carry out a command. If that is out of date, it is carried out here. */
export async function send(
  env: Env,
  request: CommandRequest,
  id: number,
  command: Command,
): Promise<CommandResult> {
  const call = async (): Promise<CommandResult> => {
    const stub = env.SUBSCRIPTIONS.getByName(`${request.merchantId}/${id}`) as unknown as SubscriptionObject;
    return unwrap(await stub.performV2(request, id, command));
  };
  try {
    return await (request.receipt !== undefined || isRepeatable(command) ? retrying(call) : call());
  } catch (error) {
    if (!/does not implement .*"performV2"/.test(messageOf(error))) throw error;
    return perform(env, request, id, command);
  }
}
