import type { Command } from "../../billing/commands";
import type { Subscription } from "../../billing/model/subscription";
import { planEnd } from "../../billing/subscriptions/periods";
import { givesAccess } from "../../billing/subscriptions/status";
import { execute } from "../../engine/commands/execute";
import { findOwnSubscription } from "../../engine/subscriptions/attributes";
import { formatDate } from "../../i18n/dates";
import { Form } from "../forms";
import { Card, Heading } from "../parts";
import { idIn, type View } from "../site";
import { itemName } from "../wording";
import type { PortalScreen, PortalSession } from "./session";

/** The customer's own subscription of that id. Anyone else's is not found. */
export function ownSubscription({ store, customerId }: PortalSession, id: number): Promise<Subscription> {
  return findOwnSubscription(store, customerId, id);
}

async function cancelPage(session: PortalSession): Promise<View> {
  const subscription = await ownSubscription(session, idIn(session, "subscription"));
  const title = `Cancel ${itemName(subscription.terms.base)}?`;
  const body = (
    <>
      <Heading title={title} />
      <Card>
        <p>
          It will not renew.
          {givesAccess(subscription) &&
            ` You keep it until ${formatDate(planEnd(subscription))}, and can change your mind until then.`}
        </p>
        <Form session={session} action={session.c.req.path} layout="row">
          <button type="submit" class="danger">
            Yes, cancel it
          </button>
          <a class="button" href="/portal">
            No, go back
          </a>
        </Form>
      </Card>
    </>
  );
  return { title, body };
}

function commandScreen(path: string, said: string, command: (itemIds: number[]) => Command): PortalScreen {
  return {
    path: `/subscriptions/:id${path}`,
    async act(session) {
      await execute(session, idIn(session, "subscription"), command([idIn(session, "item", "itemId")]));
      return { said, to: "/portal" };
    },
  };
}

/** Cancelling a subscription or an add-on, and taking that back. */
export const cancellationScreens: PortalScreen[] = [
  { path: "/subscriptions/:id/cancel", show: cancelPage },
  commandScreen("/cancel", "Your subscription has been cancelled.", () => ({ type: "cancel" })),
  commandScreen("/revoke", "Your subscription will go on.", () => ({ type: "revoke" })),
  commandScreen("/items/:itemId/cancel", "The add-on will not renew.", (itemIds) => ({
    type: "cancel_items",
    itemIds,
    when: "period_end",
  })),
  commandScreen("/items/:itemId/revoke", "The add-on will go on.", (itemIds) => ({
    type: "revoke_items",
    itemIds,
  })),
];
