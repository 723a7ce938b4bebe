// Reads what the providers took while the books, since restored, were still running.

import { HOUR } from "../../billing/core/calendar";
import type { ProviderName } from "../../billing/model/payment-method";
import { SYSTEM } from "../../billing/model/subscription";
import { fanOut } from "../../fan-out";
import { providerOf } from "../../gateways/connect";
import type { Activity } from "../../gateways/provider/provider";
import { orRefuse } from "../../gateways/provider/provider-gateway";
import { invoiceIdOf, skipNumbers } from "../../store/invoices/numbers";
import { ID_MARGIN, skipIds } from "../../store/operations/high-water";
import type { GatewayRecord } from "../../store/payments/gateways";
import { lastKeyedAt } from "../../store/payments/payments";
import { payments } from "../../store/schema/payments";
import { subscriptions } from "../../store/schema/subscriptions";
import { findRecords } from "../../store/sql/records";
import type { Store } from "../../store/store";
import type { Caller } from "../caller";
import { send } from "../commands/subscription-object";
import { markCommitted } from "./controls";
import type { Loss } from "./pause";

/** A payment at the provider that the books lack. `subscriptionId` is null if its subscription was lost with it. */
export type LostPayment = Activity & { subscriptionId: number | null };

/** Payments are not started in the very order of their ids, and the provider's clock is not ours. */
const OVERLAP = HOUR;

/** One page of the provider's payments since the restore point, with only those that the restore lost. */
export async function findLostPayments(
  caller: Caller,
  gateway: GatewayRecord,
  { lastId }: Loss,
  page: string | undefined,
): Promise<{ lost: LostPayment[]; next?: string }> {
  const { store } = caller;
  const since = Math.max(0, ((await lastKeyedAt(store, lastId)) ?? 0) - OVERLAP);
  const provider = await providerOf(caller, gateway);
  const { entries, next } = await orRefuse(provider.listActivity("payments", since, page));
  const booked = await findRecords(
    store,
    payments,
    entries.map(({ payment }) => payment.id),
  );
  // Those that have been recovered already are listed too.
  const lost = entries.filter(
    ({ payment }) => payment.id > lastId || booked.get(payment.id)?.keyedAt !== payment.keyedAt,
  );
  return { lost: await withSubscriptions(store, lost), next };
}

/** Says of each lost payment whether the books still have its subscription. */
export async function withSubscriptions(store: Store, lost: Activity[]): Promise<LostPayment[]> {
  const kept = await findRecords(
    store,
    subscriptions,
    lost.flatMap(({ billedFor }) => billedFor.subscriptionId ?? []),
  );
  return lost.map((activity) => ({
    ...activity,
    subscriptionId: kept.get(activity.billedFor.subscriptionId ?? 0)?.id ?? null,
  }));
}

/** Whether the customer has paid, or is about to have. One that was declined has only used an id and a number. */
export function tookMoney({ moved, processing }: Activity): boolean {
  return moved || processing;
}

/** Skips the ids and invoice numbers that the payments used, which a deployment that is new has no mark of. */
export async function skipWhatTheyUsed(
  { env, store }: Caller,
  lost: LostPayment[],
  { skippedTo }: Loss,
): Promise<void> {
  if (lost.length === 0) return;
  const id = Math.max(...lost.map(({ payment }) => payment.id));
  const number = Math.max(...lost.map(({ billedFor }) => billedFor.invoiceNumber ?? 0));
  const marks = [{ merchantId: store.merchantId, series: "invoice" as const, number }];
  if (id > skippedTo) await skipIds(store, id + ID_MARGIN);
  await skipNumbers(store, marks, Date.now());
  await markCommitted(env, marks);
}

/** Hands each payment that took money to its subscription, where it waits for its invoice. Up to `keepIdsTo` it keeps its id. */
export async function recoverPayments(
  { env, store }: Caller,
  gateway: ProviderName,
  lost: LostPayment[],
  keepIdsTo: number,
): Promise<void> {
  await fanOut(
    lost.filter(tookMoney),
    async ({ subscriptionId, payment, billedFor, reference, amountCents, currency }) => {
      if (subscriptionId === null) return;
      const { invoiceNumber, purpose } = billedFor;
      const { id, keyedAt } = payment;
      const invoiceId =
        invoiceNumber === null ? null : await invoiceIdOf(store, subscriptionId, invoiceNumber);
      await send(env, { merchantId: store.merchantId, actor: SYSTEM }, subscriptionId, {
        type: "recover",
        charge: {
          gateway,
          reference,
          amountCents,
          currency,
          keyedAt,
          invoiceId,
          purpose,
          paymentId: id <= keepIdsTo ? id : null,
        },
      });
    },
  );
}
