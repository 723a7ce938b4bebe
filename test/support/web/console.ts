import { vi } from "vitest";
import { monthly } from "../prices";
import { midnight, sandboxAt } from "../shop";

export const later = (seconds) => vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + seconds * 1000 });

/** A subscription at 30.00 a month, paid on 1 June, on the 16th: half of its 30 days are left. */
export async function midJune(options) {
  const shop = await sandboxAt(midnight("2027-06-01"));
  const price = await shop.price(monthly(3000));
  const subscription = await shop.subscribe(price, options);
  await shop.advance("2027-06-16");
  return { shop, price, subscription, path: `/console/subscriptions/${subscription.id}` };
}

/** The same, on 1 July, when its renewal has just been declined. */
export async function pastDue() {
  const story = await midJune();
  await story.shop.method(story.subscription.customerId, "decline");
  await story.shop.advance("2027-07-01");
  return story;
}
