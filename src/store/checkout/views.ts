import { and, eq, type SQL, sql } from "drizzle-orm";
import type { Payment } from "../../billing/model/payment";
import type { Subscription } from "../../billing/model/subscription";
import { paymentOptions } from "../schema/catalogue";
import { payments } from "../schema/payments";
import { subscriptionCounts, subscriptions } from "../schema/subscriptions";
import { matching } from "../sql/records";
import { compile, MERCHANT, prepare, type Row, readAll, rowsOf } from "../sql/statements";
import type { Store } from "../store";
import { subscriptionOf } from "../subscriptions/stored-state";

export type PaymentOption = Row<typeof paymentOptions>;

/** A checkout reads all of a merchant's options at once. */
export const MAX_OPTIONS = 100;

/** So many of a subscription's latest payments are read with it. */
const MAX_PAYMENTS = 50;

/** What a checkout shows of a payment. */
export type PaymentSummary = Pick<
  Payment,
  | "id"
  | "amountCents"
  | "currency"
  | "status"
  | "refundedCents"
  | "chargedBackCents"
  | "createdAt"
  | "updatedAt"
> & { hosted: boolean };

/** A subscription with its payments, oldest first, and the option that it was bought with if it was a purchase. */
export type CheckoutView = {
  subscription: Subscription;
  payments: PaymentSummary[];
  option: PaymentOption | null;
};

/** A window on a numbered list. */
export type Slice = { limit: number; offset: number };

type Columns = { id: number; revision: number; state: string; payments: string };

function selectViews(rest: SQL): SQL {
  return sql`select id, revision, state, (
      select json_group_array(json_object('id', id, 'amountCents', amount_cents, 'currency', currency, 'status', status,
        'refundedCents', refunded_cents, 'chargedBackCents', charged_back_cents, 'hosted', json(iif(page is null, 'false', 'true')),
        'createdAt', created_at, 'updatedAt', updated_at))
      from (select * from ${payments} indexed by payments_by_subscription
        where merchant_id = ${MERCHANT} and subscription_id = ${subscriptions.id} order by id desc limit ${sql.raw(String(MAX_PAYMENTS))})
    ) as payments
    from ${subscriptions} where merchant_id = ${MERCHANT} and deleted_at is null ${rest}`;
}

const selectOne = compile<{ id: number }>(() => selectViews(sql`and id = ${sql.placeholder("id")}`));
const selectSlice = compile<Slice>(() =>
  selectViews(sql`order by id limit ${sql.placeholder("limit")} offset ${sql.placeholder("offset")}`),
);
function selectTotal(store: Store): D1PreparedStatement {
  const { merchantId, deleted, count } = subscriptionCounts;
  const total = sql`coalesce(sum(${count}), 0)`.as("total");
  const listed = and(eq(merchantId, store.merchantId), eq(deleted, false));
  return prepare(store, store.db.select({ total }).from(subscriptionCounts).where(listed));
}

function selectOptions(store: Store): D1PreparedStatement {
  const { position, id } = paymentOptions;
  return prepare(
    store,
    store.db.select().from(paymentOptions).where(matching(store, paymentOptions)).orderBy(position, id),
  );
}

function viewsIn(results: { views?: D1Result; options?: D1Result }): CheckoutView[] {
  const options = new Map(rowsOf(paymentOptions, results.options).map((option) => [option.id, option]));
  return ((results.views?.results ?? []) as Columns[]).map(({ id, revision, state, payments }) => {
    const subscription = subscriptionOf({ id, revision, state });
    const latest: PaymentSummary[] = JSON.parse(payments);
    return {
      subscription,
      payments: latest.sort((a, b) => a.id - b.id),
      option: options.get(subscription.purchase?.optionId ?? 0) ?? null,
    };
  });
}

/** One subscription that has not been deleted, in one round trip. */
export async function findCheckoutView(store: Store, id: number): Promise<CheckoutView | undefined> {
  return viewsIn(await readAll(store, { views: selectOne(store, { id }), options: selectOptions(store) }))[0];
}

/** Some of the subscriptions that have not been deleted, oldest first, and how many there are, in one round trip. */
export async function listCheckoutViews(
  store: Store,
  slice: Slice,
): Promise<{ items: CheckoutView[]; total: number }> {
  const results = await readAll(store, {
    views: selectSlice(store, slice),
    options: selectOptions(store),
    total: selectTotal(store),
  });
  const [counted] = (results.total?.results ?? []) as { total: number }[];
  return { items: viewsIn(results), total: counted?.total ?? 0 };
}

/** All the merchant's payment options, in order of position. */
export async function listOptions(store: Store): Promise<PaymentOption[]> {
  return rowsOf(paymentOptions, await selectOptions(store).all());
}
