import { z } from "zod";
import { orNotFound } from "../../billing/core/refusal";
import { execute, requireNotDeclined, subscribe } from "../../engine/commands/execute";
import type { CommandResult } from "../../engine/commands/perform";
import { bareId } from "../../http/fields";
import { type Route, route } from "../../http/routing/route";
import type { Store } from "../../store/store";
import { backOfficeViewOf, findBackOfficeViews } from "../../store/subscriptions/back-office-views";
import { signupFor } from "./create";
import { documentSchema, presentOne } from "./documents";
import { findRelated, relationshipFaults } from "./relationships";
import { createSchema, updateSchema } from "./requests";
import { amendmentFor, noteErrors } from "./update";

const params = z.object({ id: bareId });

async function show(store: Store, { subscription }: CommandResult): Promise<z.infer<typeof documentSchema>> {
  return presentOne(await backOfficeViewOf(store, subscription));
}

/** The routes that act on one subscription. */
export const subscriptionRoutes: Route[] = [
  route({
    method: "put",
    path: "/ecommerce/subscription",
    summary: "Create a subscription",
    description: "Nothing is charged, and the first renewal is at `paid_until`.",
    access: { permission: "create.subscription" },
    body: createSchema,
    furtherErrors: (sent, { store }) => relationshipFaults(store, sent),
    status: 201,
    reply: documentSchema,
    async handle({ caller, body: { data } }) {
      const related = await findRelated(caller.store, data.relationships, data.relationships.user);
      return show(caller.store, await subscribe(caller, signupFor(data, related)));
    },
  }),
  route({
    method: "patch",
    path: "/ecommerce/subscription/{id}",
    summary: "Update a subscription",
    description:
      "Nothing is charged, and new terms apply from the next renewal. A new note has at most 255 characters.",
    access: { permission: "update.subscription" },
    params,
    body: updateSchema,
    furtherErrors: async (sent, { store }) => [
      ...noteErrors(sent),
      ...(await relationshipFaults(store, sent)),
    ],
    reply: documentSchema,
    async handle({ caller, params: { id }, body: { data } }) {
      const [view] = await findBackOfficeViews(caller.store, [id]);
      const amendment = await amendmentFor(caller.store, data, orNotFound(view, "Subscription"));
      return show(caller.store, await execute(caller, id, { type: "amend", ...amendment }));
    },
  }),
  route({
    method: "post",
    path: "/ecommerce/subscription-renew/{id}",
    summary: "Renew a subscription now",
    description:
      "Charges the unpaid cycle if there is one, a new one if it has ended, or else the next. A decline is 402.",
    access: { permission: "renew.subscription" },
    params,
    reply: documentSchema,
    async handle({ caller, params: { id } }) {
      return show(caller.store, requireNotDeclined(await execute(caller, id, { type: "renew_now" })));
    },
  }),
  route({
    method: "delete",
    path: "/ecommerce/subscription/{id}",
    summary: "End a subscription now and delete it",
    description: "It can still be listed with `view_deleted`.",
    access: { permission: "delete.subscription" },
    params,
    status: 204,
    async handle({ caller, params: { id } }) {
      await execute(caller, id, { type: "delete" });
    },
  }),
];
