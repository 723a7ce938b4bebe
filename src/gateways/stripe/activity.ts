import type Stripe from "stripe";
import { nullIfMissing } from "../provider/calls";
import { billedForIn, referenceIn } from "../provider/metadata";
import type { Activity, ActivityKind } from "../provider/provider";
import type { ProviderListPage } from "../provider/search";
import { fromStripeAmount } from "./amounts";
import { expanded, listPageOf, type StripeConnection } from "./client";
import { hasWithdrawn } from "./disputes";
import { refundStatusOf } from "./refunds";

type Entry = { id: string; amount: number; moved: boolean; intent: Stripe.Refund["payment_intent"] };

async function entriesOf(
  { api, call }: StripeConnection,
  kind: ActivityKind,
  since: number,
  cursor?: string,
): Promise<ProviderListPage<Entry>> {
  const query = { created: { gte: Math.floor(since / 1000) }, limit: 100, starting_after: cursor };
  const withIntents = { ...query, expand: ["data.payment_intent.latest_charge"] };
  const pageOf = <T extends { id: string; amount: number }>(
    list: Stripe.ApiList<T>,
    read: (each: T) => Pick<Entry, "moved" | "intent">,
  ): ProviderListPage<Entry> => ({
    ...listPageOf(list),
    entries: list.data.map((each) => ({ id: each.id, amount: each.amount, ...read(each) })),
  });
  switch (kind) {
    case "payments":
      return pageOf(
        await call(() => api.paymentIntents.list({ ...query, expand: ["data.latest_charge"] })),
        (intent) => ({ moved: intent.status === "succeeded", intent }),
      );
    case "refunds":
      return pageOf(await call(() => api.refunds.list(withIntents)), (refund) => ({
        moved: refundStatusOf(refund) !== "failed",
        intent: refund.payment_intent,
      }));
    case "disputes":
      return pageOf(await call(() => api.disputes.list(withIntents)), (dispute) => ({
        moved: hasWithdrawn(dispute),
        intent: dispute.payment_intent,
      }));
  }
}

/** A page of the account's PaymentIntents, refunds or disputes, with only those that bear our tag. */
export async function listActivity(
  connection: StripeConnection,
  kind: ActivityKind,
  since: number,
  cursor?: string,
): Promise<ProviderListPage<Activity>> {
  const { api, call, tag } = connection;
  const { entries, next } = await entriesOf(connection, kind, since, cursor);
  const ours: Activity[] = [];
  for (const { id, amount, moved, intent: named } of entries) {
    const intent =
      typeof named === "string"
        ? await call(() => api.paymentIntents.retrieve(named)).catch(nullIfMissing)
        : named;
    const payment = referenceIn(tag, intent?.metadata);
    if (!intent || payment?.kind !== "payment") continue;
    const currency = intent.currency.toUpperCase();
    const paymentReturned = expanded(intent.latest_charge)?.amount_refunded === intent.amount;
    ours.push({
      reference: id,
      amountCents: fromStripeAmount(amount, currency),
      currency,
      moved,
      processing: intent.status === "processing",
      paymentReference: intent.id,
      payment,
      billedFor: billedForIn(intent.metadata),
      paymentReturned,
    });
  }
  return { entries: ours, next };
}
