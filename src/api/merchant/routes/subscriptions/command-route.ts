import { z } from "zod";
import type { Command } from "../../../../billing/commands";
import type { Subscription } from "../../../../billing/model/subscription";
import { execute } from "../../../../engine/commands/execute";
import type { Authorized } from "../../../../http/auth/principal";
import { type Input, type Route, route } from "../../../../http/routing/route";
import { viewOfSubscription } from "../../../../store/subscriptions/views";
import { idParam } from "../../resource";
import { presentSubscription, subscriptionSchema } from "../../shapes/subscription";

export const subscriptionReply = z.object({ subscription: subscriptionSchema });

/** The subscription as a command left it, which a later command may already have changed. */
export async function show(
  { store }: Authorized,
  subscription: Subscription,
): Promise<z.infer<typeof subscriptionReply>> {
  return { subscription: presentSubscription(await viewOfSubscription(store, subscription), true) };
}

type CommandRoute<Params, Body> = Pick<Route, "method" | "path" | "summary" | "description" | "status"> & {
  params?: z.ZodType<Params>;
  body?: z.ZodType<Body>;
  command(input: Input<Params, unknown, Body>): Command | Promise<Command>;
};

/** A route that turns its request into one command, and answers with the subscription. */
export function commandRoute<Body, Params extends { id: number } = { id: number }>({
  command,
  ...declaration
}: CommandRoute<Params, Body>): Route {
  return route({
    params: idParam("subscription") as z.ZodType<Params>,
    ...declaration,
    access: { permission: "update.subscription" },
    reply: subscriptionReply,
    async handle(input) {
      const { subscription } = await execute(input.caller, input.params.id, await command(input));
      return show(input.caller, subscription);
    },
  });
}
