import { waitUntil } from "cloudflare:workers";
import type { BillingEvent } from "../../billing/model/event";
import type { Env } from "../../env";
import { logError } from "../../log";
import type { Merchant } from "../../store/merchants/merchants";
import { enabledDestinations } from "../../store/outbox/destinations";
import type { Store } from "../../store/store";
import { retrying } from "../../trouble";
import { sendsEmail } from "../commands/decisions";
import { enqueue } from "../run/job";
import { MAILED_EVENTS } from "./notifications";

/** Names a destination, and so its dispatcher. */
export type DestinationAddress = { merchantId: number; destinationId: number };

type Dispatcher = { wake(address: DestinationAddress): Promise<void> };

/** Tells a destination's dispatcher to look for work. It answers at once, and delivers afterwards. */
export function wakeDispatcher(env: Env, address: DestinationAddress): Promise<void> {
  const name = `${address.merchantId}/${address.destinationId}`;
  return retrying(() => (env.COURIERS.getByName(name) as unknown as Dispatcher).wake(address));
}

/** Wakes the dispatchers of all the merchant's destinations. */
export async function wakeDispatchers(env: Env, store: Store): Promise<void> {
  const { merchantId } = store;
  const ids = await enabledDestinations(store);
  await Promise.all(ids.map((destinationId) => wakeDispatcher(env, { merchantId, destinationId })));
}

/**
 * Tells the outbox of events that have been committed, if anyone is to be sent them. Billing neither waits
 * for this nor fails with it: the notifications cron finds whatever it misses.
 */
export function notifyOutbox(env: Env, merchant: Merchant, events: BillingEvent[]): void {
  const { id: merchantId, hasWebhooks } = merchant;
  const mails = sendsEmail(merchant);
  if (
    !events.some(({ type, data }) => !data.silent && (hasWebhooks || (mails && MAILED_EVENTS.includes(type))))
  )
    return;
  waitUntil(
    enqueue(env, [{ type: "deliver", merchantId }]).catch((error) =>
      logError("outbox.not_told", error, { merchantId }),
    ),
  );
}
