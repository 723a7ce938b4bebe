import type { Previewable } from "../../billing/forecast";
import type { Subscription } from "../../billing/model/subscription";
import { found } from "../../billing/refusal";
import { itemsOf, offerOf } from "../../billing/terms";
import type { Listing } from "../../engine/catalogue";
import { execute, preview } from "../../engine/subscriptions";
import { findRecords } from "../../store/records";
import { plans, prices } from "../../store/schema/catalogue";
import { chargeOutcome } from "../charges";
import { Form } from "../forms";
import { Card, Heading, PreviewOf } from "../parts";
import { idIn, type View } from "../site";
import { itemName, pricing } from "../wording";
import { ownSubscription } from "./cancellation";
import type { PortalScreen, PortalVisit } from "./session";

/** The add-ons that the portal's link offers, less any that have been archived since. */
export async function offeredAddOns({ store, addOnPriceIds }: PortalVisit): Promise<Listing[]> {
  const offered = [...(await findRecords(store, prices, addOnPriceIds)).values()];
  const planIds = offered.map(({ planId }) => planId);
  const plansById = await findRecords(store, plans, planIds);
  return offered.flatMap((price) => {
    const plan = plansById.get(price.planId);
    return plan?.archivedAt === null && price.archivedAt === null ? { plan, price } : [];
  });
}

/** Those worth showing on a subscription: it is in good standing, in their currency, and does not have them. */
export function addOnsFor({ status, cancellation, terms }: Subscription, offered: Listing[]): Listing[] {
  if (cancellation || (status !== "active" && status !== "trialing")) return [];
  const held = itemsOf(terms).map(({ priceId }) => priceId);
  return offered.filter(({ price }) => price.currency === terms.currency && !held.includes(price.id));
}

/** A customer can add only what the merchant's link offered. */
async function addition(visit: PortalVisit): Promise<Listing & { command: Previewable }> {
  const listing = (await offeredAddOns(visit)).find(
    ({ price }) => price.id === idIn(visit, "price", "priceId"),
  );
  const { plan, price } = found(listing, "Add-on");
  return { plan, price, command: { type: "add_item", offer: offerOf(plan, price, 1) } };
}

async function addOnPage(visit: PortalVisit): Promise<View> {
  const { id, terms } = await ownSubscription(visit, idIn(visit, "subscription"));
  const { plan, price, command } = await addition(visit);
  const title = `Add ${plan.name}`;
  const body = (
    <>
      <Heading title={title} note={`${pricing(price, price.currency)}, on top of ${itemName(terms.base)}`} />
      <Card>
        {plan.description && <p class="muted">{plan.description}</p>}
        <PreviewOf preview={await preview(visit, id, command)} />
        <Form visit={visit} action={visit.c.req.path} layout="row">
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
  {
    path: "/subscriptions/:id/add-ons/:priceId",
    async act(visit) {
      const { plan, command } = await addition(visit);
      const result = await execute(visit, idIn(visit, "subscription"), command);
      return { ...chargeOutcome(result, `${plan.name} has been added.`), to: "/portal" };
    },
  },
];
