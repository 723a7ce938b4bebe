import type { Account, Change } from "../billing/model/account";
import { isUnsettled, type Transfer } from "../billing/model/payment";
import type { Subscription } from "../billing/model/subscription";
import { isPledgeLike } from "../billing/pledges";
import { currentPeriod, isInGoodStanding, isPaymentPlan, willRenew } from "../billing/terms";
import type { subscriptions } from "./schema/subscriptions";
import type { Row } from "./statements";

type SubscriptionRow = Omit<Row<typeof subscriptions>, "merchantId">;

/** Columns that any commit may change. Of the indexes, only the billing run's is on them. */
export const HOT_COLUMNS = [
  "dueAt",
  "heldUntil",
  "workingSet",
  "renewsAt",
  "paidUntil",
  "updatedAt",
  "state",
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

/** The subscription that a row holds. */
export function subscriptionOf({
  id,
  revision,
  state,
}: Pick<SubscriptionRow, "id" | "revision" | "state">): Subscription {
  return { ...state, id, revision };
}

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

/** Invoices being chased or still creditable, and transfers that are not settled, with what those refer to. */
function workingSetOf({ subscription, invoices, payments, refunds }: Account): number[] {
  const isLive = (transfer: Transfer): boolean => isUnsettled(transfer) || transfer.checkAt !== null;
  const ids = [
    ...invoices.filter(({ dunning }) => dunning).map(({ id }) => id),
    ...subscription.fees.flatMap(({ spans }) => spans.flatMap(({ invoiceIds }) => invoiceIds)),
    ...payments.filter(isLive).flatMap(({ id, invoiceId }) => [id, invoiceId]),
    ...refunds.filter(isLive).flatMap(({ id, paymentId, invoiceId }) => [id, paymentId, invoiceId]),
  ];
  return [...new Set(ids)].filter((id) => id !== null);
}

/** The row that a change leaves. */
export function rowOf({ after, dueAt }: Change, heldUntil: number): SubscriptionRow {
  const { id, revision, ...state } = after.subscription;
  return {
    ...coldColumnsOf(after.subscription),
    id,
    revision,
    state,
    dueAt,
    heldUntil,
    setAsideReason: null,
    setAsideCount: 0,
    workingSet: workingSetOf(after),
    renewsAt: currentPeriod(after.subscription).end,
    paidUntil: state.paidUntil,
    updatedAt: state.updatedAt,
    hadTrial: state.trialEnd !== null,
    purchaseToken: state.purchase?.token ?? null,
    importId: state.importId,
    createdAt: state.createdAt,
  };
}
