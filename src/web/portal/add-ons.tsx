import { itemsOf, offerOf } from "../../billing/catalogue/items";
import { orNotFound, wrongState } from "../../billing/core/refusal";
import type { Previewable } from "../../billing/forecast";
import type { Subscription } from "../../billing/model/subscription";
import type { PlanPrice } from "../../engine/catalogue/prices";
import { execute, preview } from "../../engine/commands/execute";
import { plans, prices } from "../../store/schema/catalogue";
import { findRecords } from "../../store/sql/records";
import { chargeOutcome } from "../charges";
import { Form } from "../forms";
import { Card, Heading, PreviewOf } from "../parts";
import { type ActionResult, idIn, type View } from "../site";
import { itemName, pricing } from "../wording";
import { ownSubscription } from "./cancellation";
import type { PortalScreen, PortalSession } from "./session";

/** The add-ons that the portal's link offers, less any that have been archived since. */
export async function offeredAddOns({ store, addOnPriceIds }: PortalSession): Promise<PlanPrice[]> {
  const offered = [...(await findRecords(store, prices, addOnPriceIds)).values()];
  const planIds = offered.map(({ planId }) => planId);
  const plansById = await findRecords(store, plans, planIds);
  return offered.flatMap((price) => {
    const plan = plansById.get(price.planId);
    return plan?.archivedAt === null && price.archivedAt === null ? { plan, price } : [];
  });
}

/** The add-ons to offer: those in its currency that it does not have yet, and none unless it is in good standing. */
export function addOnsFor({ status, cancellation, terms }: Subscription, offered: PlanPrice[]): PlanPrice[] {
  if (cancellation || (status !== "active" && status !== "trialing")) return [];
  const held = itemsOf(terms).map(({ priceId }) => priceId);
  return offered.filter(({ price }) => price.currency === terms.currency && !held.includes(price.id));
}

type Addition = PlanPrice & { subscription: Subscription; command: Previewable };

/** A customer can add only what the merchant's link offered, and only to their own subscription. */
async function additionIn(session: PortalSession): Promise<Addition> {
  const subscription = await ownSubscription(session, idIn(session, "subscription"));
  const priceId = idIn(session, "price", "priceId");
  const offered = await offeredAddOns(session);
  const { plan, price } = orNotFound(
    offered.find((planPrice) => planPrice.price.id === priceId),
    "Add-on",
  );
  return { plan, price, subscription, command: { type: "add_item", offer: offerOf(plan, price, 1) } };
}

function isOpen({ subscription, plan, price }: Addition): boolean {
  return addOnsFor(subscription, [{ plan, price }]).length > 0;
}

async function add(session: PortalSession): Promise<ActionResult> {
  const addition = await additionIn(session);
  const { plan, price, subscription, command } = addition;
  const added = `${plan.name} has been added.`;
  if (subscription.terms.addOns.some(({ priceId }) => priceId === price.id))
    return { said: added, to: "/portal" };
  if (!isOpen(addition))
    wrongState("add_on_unavailable", `${plan.name} cannot be added to this subscription now`);
  const result = await execute(session, subscription.id, command);
  // A charge that was declined or turned away has undone the change.
  const stands = result.subscription.terms.addOns.some(({ priceId }) => priceId === price.id);
  return { ...chargeOutcome(result, stands ? added : `${plan.name} has not been added.`), to: "/portal" };
}

async function addOnPage(session: PortalSession): Promise<View | Response> {
  const addition = await additionIn(session);
  // Going back to this page after adding must not offer it a second time.
  if (!isOpen(addition)) return session.c.redirect("/portal", 303);
  const { plan, price, command } = addition;
  const { id, terms } = addition.subscription;
  const title = `Add ${plan.name}`;
  const body = (
    <>
      <Heading title={title} note={`${pricing(price, price.currency)}, on top of ${itemName(terms.base)}`} />
      <Card>
        {plan.description && <p class="muted">{plan.description}</p>}
        <PreviewOf preview={await preview(session, id, command)} />
        <Form session={session} action={session.c.req.path} layout="row">
          <button type="submit" class="primary">
            {title}
          </button>
          <a class="button" href="/portal">
            Go back
          </a>
        </Form>
      </Card>
    </>
  );
  return { title, body };
}

/** Seeing what an add-on costs, and adding it. */
export const addOnScreens: PortalScreen[] = [
  { path: "/subscriptions/:id/add-ons/:priceId", show: addOnPage },
  { path: "/subscriptions/:id/add-ons/:priceId", act: add },
];
