import { and, type SQL, sql } from "drizzle-orm";
import type { Time } from "../../billing/core/calendar";
import { orNotFound } from "../../billing/core/refusal";
import type { FeatureGrant } from "../../billing/model/catalogue";
import type { GatewayName } from "../../billing/model/payment";
import type { Subscription } from "../../billing/model/subscription";
import type { MeteredSubscription } from "../../billing/usage/attribution";
import type { FeatureCatalogue } from "../../billing/usage/entitlements";
import type { FeatureRecord, PlanRecord, PriceRecord } from "../catalogue/catalogue";
import { type Customer, methodInUse } from "../customers/customers";
import { features, plans, prices } from "../schema/catalogue";
import { customers, paymentMethods } from "../schema/customers";
import { subscriptions, versions } from "../schema/subscriptions";
import { usageTotals } from "../schema/usage";
import { type Filter, keyset, matching, type Page, type PageRequest, pageOf } from "../sql/records";
import { compile, fieldsOf, MERCHANT, type Row } from "../sql/statements";
import type { Store } from "../store";
import { totalsIn } from "../usage/totals";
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

type CatalogueColumns = { plan_features: string | null; features: string | null };
type ViewColumns = CatalogueColumns & { id: number; revision: number; state: string; related: string };

const planIds = sql`(select ${subscriptions.planId} union all select value ->> 'planId' from json_each(${subscriptions.state}, '$.terms.addOns'))`;

const CATALOGUE = sql`
  (select json_group_array(json_array(id, json(features))) from ${plans} where id in ${planIds}) as plan_features,
  (select json_group_array(json_object('id', id, 'slug', slug, 'displayName', display_name, 'type', type, 'defaultValue', default_value))
    from ${features} where archived_at is null and id in (
      select granted.value ->> 'featureId' from ${plans}, json_each(${plans.features}) as granted where ${plans.id} in ${planIds}
      union all select value ->> 'featureId' from json_each(${subscriptions.state}, '$.terms.featureOverrides'))) as features`;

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

function catalogueIn(rows: Partial<CatalogueColumns>[]): FeatureCatalogue<FeatureRecord> {
  const granted = rows.flatMap((row): [number, FeatureGrant[]][] => JSON.parse(row.plan_features ?? "[]"));
  const known = rows.flatMap((row): FeatureRecord[] => JSON.parse(row.features ?? "[]"));
  return { planFeatures: new Map(granted), features: new Map(known.map((feature) => [feature.id, feature])) };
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
  const own = sql`${versions.merchantId} = ${store.merchantId} and ${versions.subscriptionId} = ${subscriptionId}`;
  const rows = await store.db
    .select()
    .from(versions)
    .where(and(own, past))
    .orderBy(order)
    .limit(page.limit + 1);
  return pageOf(rows, page.limit, ({ number }) => number);
}

/** A customer's subscriptions beyond this many are not looked at for entitlements. */
const MAX_SUBSCRIPTIONS = 500;

function selectEntitlements(customer: SQL): SQL {
  const columns = fieldsOf(usageTotals).map(({ name }) => sql.raw(`'${name}', "${name}"`));
  return sql`select ${subscriptions.id}, revision, state, due_at, ${CATALOGUE},
      (select json_group_array(json_object(${sql.join(columns, sql`, `)})) from ${usageTotals} indexed by usage_totals_unbilled
        where merchant_id = ${MERCHANT} and subscription_id = ${subscriptions.id} and events <> billed_events) as usage
    from (select id as holder from ${customers} where merchant_id = ${MERCHANT} and ${customer})
    left join ${subscriptions} indexed by subscriptions_by_customer
      on merchant_id = ${MERCHANT} and customer_id = holder and status <> 'ended'
    limit ${sql.raw(String(MAX_SUBSCRIPTIONS))}`;
}

const selectByCustomerId = compile<{ key: number | string }>(() =>
  selectEntitlements(sql`id = ${sql.placeholder("key")}`),
);
const selectByUserId = compile<{ key: number | string }>(() =>
  selectEntitlements(sql`user_id = ${sql.placeholder("key")}`),
);

/** All that an entitlement check needs, in one statement. Nothing if there is no such customer. */
export async function findEntitlementState(
  store: Store,
  customer: { id: number } | { userId: string },
): Promise<{ states: MeteredSubscription[]; catalogue: FeatureCatalogue } | undefined> {
  type Columns = CatalogueColumns & {
    id: number;
    revision: number;
    state: string | null;
    due_at: Time | null;
    usage: string;
  };
  const statement =
    "id" in customer
      ? selectByCustomerId(store, { key: customer.id })
      : selectByUserId(store, { key: customer.userId });
  const { results } = await statement.all<Columns>();
  if (results.length === 0) return undefined;
  const states = results.flatMap(({ id, revision, state, due_at, usage }) =>
    state === null
      ? []
      : {
          subscription: subscriptionOf({ id, revision, state }),
          dueAt: due_at,
          usage: totalsIn({ results: JSON.parse(usage) }),
        },
  );
  return { states, catalogue: catalogueIn(results) };
}
