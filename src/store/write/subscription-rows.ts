import { isPaymentPlan } from "../../billing/catalogue/items";
import { isUnsettled, type Transaction } from "../../billing/model/payment";
import type { Decision, SubscriptionState } from "../../billing/model/state";
import type { Subscription } from "../../billing/model/subscription";
import { isPledgeLike } from "../../billing/pledges/pledge";
import { fundingInvoiceIds } from "../../billing/proration/billed-periods";
import { billingCycle, willRenew } from "../../billing/subscriptions/periods";
import { isInGoodStanding } from "../../billing/subscriptions/status";
import type { subscriptions } from "../schema/subscriptions";
import type { Row } from "../sql/statements";
import { patchBetween, type StoredSubscription, stateOf } from "../subscriptions/stored-state";

type SubscriptionRow = Omit<Row<typeof subscriptions>, "merchantId">;

/** Columns that any commit may change. Of the indexes, only the billing run's is on them. */
export const HOT_COLUMNS = [
  "commitId",
  "dueAt",
  "heldUntil",
  "workingSet",
  "renewsAt",
  "paidUntil",
  "updatedAt",
] as const;

/** Columns that a plain renewal leaves alone, and so need not pay for indexing again. */
export const COLD_COLUMNS = [
  "customerId",
  "status",
  "planId",
  "priceId",
  "paymentMethodId",
  "brand",
  "paymentPlan",
  "pledgeLike",
  "willRenew",
  "startedAt",
  "canceledAt",
  "failedAt",
  "lapsesAt",
  "endedAt",
  "deletedAt",
] as const;

type ColdColumns = Pick<SubscriptionRow, (typeof COLD_COLUMNS)[number]>;

/** The cold columns' values for a subscription. */
export function coldColumnsOf(subscription: Subscription): ColdColumns {
  const { customerId, status, terms, paymentMethodId, brand, startedAt, endedAt, deletedAt } = subscription;
  const { planId, priceId } = terms.base;
  const canceledAt = subscription.cancellation?.requestedAt ?? null;
  const failedAt = subscription.failure?.at ?? null;
  return {
    customerId,
    status,
    planId,
    priceId,
    paymentMethodId,
    brand,
    paymentPlan: isPaymentPlan(subscription),
    pledgeLike: isPledgeLike(subscription),
    willRenew: willRenew(subscription),
    startedAt,
    canceledAt,
    failedAt,
    lapsesAt: isInGoodStanding(subscription) ? null : subscription.paidUntil,
    endedAt,
    deletedAt,
  };
}

/**
 * The ids of the records that the next decision needs: invoices that are in dunning or can still be credited,
 * unsettled payments and refunds, and the records that those refer to.
 */
export function workingSetOf({ subscription, invoices, payments, refunds }: SubscriptionState): number[] {
  const isLive = (transaction: Transaction): boolean =>
    isUnsettled(transaction) || transaction.checkAt !== null;
  const ids = [
    ...invoices.flatMap(({ id, dunning, undo }) =>
      dunning ? [id, ...fundingInvoiceIds(undo?.calendar?.billed ?? [])] : [],
    ),
    ...fundingInvoiceIds(subscription.billed),
    ...payments.filter(isLive).flatMap(({ id, invoiceId }) => [id, invoiceId]),
    ...refunds.filter(isLive).flatMap(({ id, paymentId, invoiceId }) => [id, paymentId, invoiceId]),
  ];
  return [...new Set(ids)].filter((id) => id !== null);
}

/** What a commit writes to a row that exists: the hot columns, and either the whole state or a patch to it. */
export type Revision = Pick<SubscriptionRow, "id" | "revision" | (typeof HOT_COLUMNS)[number]> & {
  state?: StoredSubscription;
  patch?: Partial<Subscription>;
};

/** What a row gets from its commit, and not from the decision. */
type Stamp = Pick<SubscriptionRow, "heldUntil" | "commitId">;

function hotColumnsOf({ after, dueAt }: Decision, { heldUntil, commitId }: Stamp): Revision {
  const { id, revision, paidUntil, updatedAt } = after.subscription;
  return {
    id,
    revision,
    commitId,
    dueAt,
    heldUntil,
    workingSet: workingSetOf(after),
    renewsAt: billingCycle(after.subscription).end,
    paidUntil,
    updatedAt,
  };
}

/** The update that a change makes to its row. */
export function revisionOf(decision: Decision, stamp: Stamp): Revision {
  const { subscription } = decision.after;
  const patch = decision.before && patchBetween(decision.before.subscription, subscription);
  return Object.assign(hotColumnsOf(decision, stamp), patch ? { patch } : { state: stateOf(subscription) });
}

/** The row of a new subscription. */
export function rowOf(decision: Decision, stamp: Stamp): SubscriptionRow {
  const { subscription } = decision.after;
  return {
    ...coldColumnsOf(subscription),
    ...hotColumnsOf(decision, stamp),
    state: stateOf(subscription),
    setAsideReason: null,
    setAsideCount: 0,
    hadTrial: subscription.trialEnd !== null,
    purchaseToken: subscription.purchase?.token ?? null,
    importId: subscription.importId,
    createdAt: subscription.createdAt,
  };
}
