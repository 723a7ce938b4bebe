import { env } from "cloudflare:workers";
import { offerOf } from "../../src/billing/catalogue/items";
import { decideSignup } from "../../src/billing/decide";
import { SYSTEM } from "../../src/billing/model/subscription";
import { findPricesOnSale } from "../../src/engine/catalogue/prices";
import { withIds } from "../../src/engine/commands/decisions";
import { NO_IDEMPOTENCY } from "../../src/store/idempotency/scope";
import { customers, paymentMethods } from "../../src/store/schema/customers";
import { reserveIds } from "../../src/store/sql/sequence";
import { storeOf } from "../../src/store/store";
import { commit } from "../../src/store/write/commit";
import { loadSignups } from "../../src/store/write/load-signups";
import { insertRecords } from "../../src/store/write/records";
import { numberOf } from "./shop";

/** Gives a shop many subscribers at once, each with a working card and paid up until `paidUntil`. */
export async function addCrowd(shop, price, count, paidUntil) {
  const store = storeOf(env, shop.id);
  const [listing] = await findPricesOnSale({ store, idempotency: NO_IDEMPOTENCY }, [
    { priceId: numberOf(price.id), field: "priceId" },
  ]);
  const { first } = await reserveIds(store, 2 * count);
  const ids = Array.from({ length: count }, (_, index) => first + index);
  const methods = ids.map((id) => ({
    id: id + count,
    customerId: id,
    gateway: "sandbox",
    token: "ok",
    createdAt: 0,
  }));
  await env.DB.batch([
    ...insertRecords(
      store,
      customers,
      ids.map((id) => ({ id, name: `Customer ${id}`, createdAt: 0 })),
    ),
    ...insertRecords(store, paymentMethods, methods),
  ]);
  const opening = { type: "carried_over", paidUntil: Date.parse(paidUntil) };
  const signups = ids.map((customerId) => ({
    customerId,
    base: offerOf(listing.plan, listing.price, 1),
    opening,
  }));
  const { signupStates, ...merchantContext } = await loadSignups(store, signups, 2 * count);
  const { writes } = await withIds(store, merchantContext, SYSTEM, (context) => {
    let nextId = context.firstId;
    const writes = signupStates.map(({ signup, buyer, history }) => {
      const change = decideSignup(signup, buyer, history, { ...context, firstId: nextId });
      nextId = change.nextId;
      return { ...change, heldUntil: 0 };
    });
    return { writes, nextId };
  });
  await commit(store, { writes });
  return writes.map(({ after: { subscription } }) => ({
    id: `sub_${subscription.id}`,
    customerId: `cust_${subscription.customerId}`,
  }));
}
