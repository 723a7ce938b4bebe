import { type Payment as MolliePayment, type Page, PaymentStatus, SequenceType } from "@mollie/api-client";
import { nullIfMissing } from "../provider/calls";
import { billedForIn, referenceIn } from "../provider/metadata";
import type { Activity, ActivityKind } from "../provider/provider";
import type { ProviderListPage } from "../provider/search";
import { centsOf, type MollieConnection } from "./client";
import { refundStatusOf } from "./refunds";

type Listed = Pick<MolliePayment, "id" | "amount" | "createdAt">;
type Entry = Listed & { moved: boolean; payment: MolliePayment | string };

async function entriesOf(
  { api, call }: MollieConnection,
  kind: ActivityKind,
  from?: string,
): Promise<ProviderListPage<Entry>> {
  const query = { limit: 100, from };
  // Both lists take this value, but the client exports no type for it that both accept.
  const embed = ["payment"] as never[];
  const pageOf = <T extends Listed>(
    page: Page<T>,
    read: (each: T) => Pick<Entry, "moved" | "payment">,
  ): ProviderListPage<Entry> => ({
    entries: page.map((each) => ({
      id: each.id,
      amount: each.amount,
      createdAt: each.createdAt,
      ...read(each),
    })),
    next: page.nextPageCursor,
  });
  switch (kind) {
    case "payments":
      return pageOf(await call(() => api.payments.page(query)), (payment) => ({
        moved: payment.status === PaymentStatus.paid,
        payment,
      }));
    case "refunds":
      return pageOf(await call(() => api.refunds.page({ ...query, embed })), (refund) => ({
        moved: refundStatusOf(refund) !== "failed",
        payment: refund._embedded?.payment ?? refund.paymentId,
      }));
    case "disputes":
      return pageOf(await call(() => api.chargebacks.page({ ...query, embed })), (chargeback) => ({
        moved: !chargeback.reversedAt,
        payment: chargeback._embedded?.payment ?? chargeback.paymentId,
      }));
  }
}

/** A page of the profile's payments, refunds or chargebacks, with only those that bear our tag. Mollie has no filter by date. */
export async function listActivity(
  connection: MollieConnection,
  kind: ActivityKind,
  since: number,
  cursor?: string,
): Promise<ProviderListPage<Activity>> {
  const { api, call, tag } = connection;
  const { entries, next } = await entriesOf(connection, kind, cursor);
  const recent = entries.filter(({ createdAt }) => Date.parse(createdAt) >= since);
  const ours: Activity[] = [];
  for (const { id, amount, moved, payment: named } of recent) {
    const theirs =
      typeof named === "string" ? await call(() => api.payments.get(named)).catch(nullIfMissing) : named;
    const payment = referenceIn(tag, theirs?.metadata);
    if (!theirs || payment?.kind !== "payment") continue;
    const paymentReturned = theirs.amountRefunded?.value === theirs.amount.value;
    ours.push({
      reference: id,
      amountCents: centsOf(amount),
      currency: amount.currency,
      moved,
      // A charge on a mandate is open or pending until the bank has answered. Another that is open only awaits its customer.
      processing:
        theirs.status === PaymentStatus.pending ||
        (theirs.status === PaymentStatus.open && theirs.sequenceType === SequenceType.recurring),
      paymentReference: theirs.id,
      payment,
      billedFor: billedForIn(theirs.metadata),
      paymentReturned,
    });
  }
  return { entries: ours, next: recent.length === entries.length ? next : undefined };
}
