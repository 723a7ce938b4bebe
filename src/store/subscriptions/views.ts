import { and, eq, type SQL, sql } from "drizzle-orm";
import { orNotFound } from "../../billing/core/refusal";
import type { GatewayName } from "../../billing/model/payment-method";
import type { Subscription } from "../../billing/model/subscription";
import type { FeatureCatalogue } from "../../billing/usage/entitlements";
import type { FeatureRecord, PlanRecord, PriceRecord } from "../catalogue/catalogue";
import type { CatalogueColumns } from "../catalogue/features";
import { CATALOGUE, catalogueIn } from "../catalogue/features";
import { type Customer, methodInUse } from "../customers/customers";
import { plans, prices } from "../schema/catalogue";
import { customers, paymentMethods } from "../schema/customers";
import { subscriptions, versions } from "../schema/subscriptions";
import { type Filter, keyset, matching, type Page, type PageRequest, pageOf } from "../sql/records";
import { compile, MERCHANT, type Row } from "../sql/statements";
import type { Store } from "../store";
import { subscriptionOf } from "./stored-state";

/** A subscription with all that any API shows of it, read in one statement. */
export type SubscriptionView = {
  subscription: Subscription;
  customer: Pick<Customer, "id" | "email" | "name" | "username" | "userId">;
  plan: Pick<PlanRecord, "id" | "name" | "description" | "service" | "type" | "sku"> | null;
  price: Pick<PriceRecord, "id" | "pricingData"> | null;
  /** Its own method, or else the customer's default. */
  method: { id: number; gateway: GatewayName; label: string | null } | null;
  /** Empty unless features were asked for. */
  catalogue: FeatureCatalogue<FeatureRecord>;
};

/** Which subscriptions to read. The conditions are added to the merchant's own. */
export type ViewQuery = { where?: SQL; order?: SQL; limit: number; offset?: number; withFeatures?: boolean };

type ViewColumns = CatalogueColumns & { id: number; revision: number; state: string; related: string };

/** The id of a subscription's own method, or else of its customer's default. */
export const METHOD_IN_USE: SQL = methodInUse(subscriptions.merchantId, subscriptions);

const RELATED = sql`json_object(
  'customer', (select json_object('id', id, 'email', email, 'name', name, 'username', username, 'userId', user_id)
    from ${customers} where id = ${subscriptions.customerId}),
  'plan', (select json_object('id', id, 'name', name, 'description', description, 'service', service, 'type', type, 'sku', sku)
    from ${plans} where id = ${subscriptions.planId}),
  'price', (select json_object('id', id, 'pricingData', json(pricing_data)) from ${prices} where id = ${subscriptions.priceId}),
  'method', (select json_object('id', id, 'gateway', gateway, 'label', label) from ${paymentMethods} where id = ${METHOD_IN_USE})) as related`;

function selectViews(withFeatures: boolean | undefined): SQL {
  return sql`select id, revision, state, ${RELATED}${withFeatures ? sql`, ${CATALOGUE}` : undefined} from ${subscriptions}`;
}

function viewOf(row: ViewColumns): SubscriptionView {
  const { id, revision, state, related } = row;
  return {
    ...JSON.parse(related),
    subscription: subscriptionOf({ id, revision, state }),
    catalogue: catalogueIn([row]),
  };
}

/** Reads subscriptions in one round trip, however many there are. */
export async function queryViews(
  store: Store,
  { where, order = sql`${subscriptions.id}`, limit, offset = 0, withFeatures }: ViewQuery,
): Promise<SubscriptionView[]> {
  const rows = await store.db.all<ViewColumns>(
    sql`${selectViews(withFeatures)} where ${and(matching(store, subscriptions), where)} order by ${order} limit ${limit} offset ${offset}`,
  );
  return rows.map(viewOf);
}

const byId = sql`where id = ${sql.placeholder("id")} and merchant_id = ${MERCHANT}`;
const selectOne = compile<{ id: number }>(() => sql`${selectViews(false)} ${byId}`);
const selectOneWithFeatures = compile<{ id: number }>(() => sql`${selectViews(true)} ${byId}`);

/** One subscription. A deleted one is found only if asked for. */
export async function findView(
  store: Store,
  id: number,
  options: { withFeatures?: boolean; deleted?: boolean } = {},
): Promise<SubscriptionView | undefined> {
  const row = await (options.withFeatures ? selectOneWithFeatures : selectOne)(store, {
    id,
  }).first<ViewColumns>();
  const view = row ? viewOf(row) : undefined;
  return options.deleted || view?.subscription.deletedAt === null ? view : undefined;
}

const selectRelated = compile<{
  subscription: string;
  customerId: number;
  planId: number | null;
  priceId: number | null;
  methodId: number | null;
}>(
  () => sql`select ${RELATED}, ${CATALOGUE} from (select ${MERCHANT} as merchant_id, ${sql.placeholder("subscription")} as state,
    ${sql.placeholder("customerId")} as customer_id, ${sql.placeholder("planId")} as plan_id, ${sql.placeholder("priceId")} as price_id,
    ${sql.placeholder("methodId")} as payment_method_id) as ${subscriptions}`,
);

/** The view of a subscription that is already in hand, such as the one that a command returns. */
export async function viewOfSubscription(
  store: Store,
  subscription: Subscription,
): Promise<SubscriptionView> {
  const { customerId, terms, paymentMethodId: methodId } = subscription;
  const values = {
    subscription: JSON.stringify({ terms }),
    customerId,
    planId: terms.base.planId,
    priceId: terms.base.priceId,
    methodId,
  };
  const row = orNotFound(
    await selectRelated(store, values).first<Omit<ViewColumns, "state">>(),
    "Subscription",
  );
  return { ...JSON.parse(row.related), subscription, catalogue: catalogueIn([row]) };
}

/** A page of the subscriptions that have not been deleted, in order of id. */
export async function listViews(
  store: Store,
  page: PageRequest,
  filter: Filter<typeof subscriptions>,
  withFeatures = false,
): Promise<Page<SubscriptionView>> {
  const { past, order } = keyset(subscriptions.id, page);
  const where = and(matching(store, subscriptions, { ...filter, deletedAt: null }), past);
  return pageOf(
    await queryViews(store, { where, order, limit: page.limit + 1, withFeatures }),
    page.limit,
    ({ subscription }) => subscription.id,
  );
}

/** Whether more than `count` subscriptions that have not been deleted pass the filter. */
export async function hasMoreThan(
  store: Store,
  count: number,
  filter: Filter<typeof subscriptions>,
): Promise<boolean> {
  const rows = await store.db
    .select({ id: subscriptions.id })
    .from(subscriptions)
    .where(matching(store, subscriptions, { ...filter, deletedAt: null }))
    .limit(1)
    .offset(count);
  return rows.length > 0;
}

/** A page of a subscription's versions, in order of number. */
export async function listVersions(
  store: Store,
  subscriptionId: number,
  page: PageRequest,
): Promise<Page<Row<typeof versions>>> {
  const { past, order } = keyset(versions.number, page);
  const own = and(eq(versions.merchantId, store.merchantId), eq(versions.subscriptionId, subscriptionId));
  const rows = await store.db
    .select()
    .from(versions)
    .where(and(own, past))
    .orderBy(order)
    .limit(page.limit + 1);
  return pageOf(rows, page.limit, ({ number }) => number);
}
