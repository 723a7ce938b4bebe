import { type SQL, sql } from "drizzle-orm";
import { orNotFound } from "../../billing/core/refusal";
import type { Subscription } from "../../billing/model/subscription";
import type { Taxpayer } from "../../billing/tax/taxation";
import { plans, taxRates } from "../schema/catalogue";
import { customers, paymentMethods } from "../schema/customers";
import { payments } from "../schema/payments";
import { subscriptions } from "../schema/subscriptions";
import { prepare } from "../sql/statements";
import type { Store } from "../store";
import { subscriptionOf } from "./stored-state";
import { METHOD_IN_USE } from "./views";

/** A subscription with everything that the back office shows of it, and everything that its tax depends on. */
export type BackOfficeView = Taxpayer & {
  email: string | null;
  /** Its own method, or else the customer's default. */
  methodId: number | null;
  plan: { name: string; sku: string | null } | null;
  /** The gateway's reason, if the latest payment failed. */
  failureMessage: string | null;
};

const RELATED = sql`(select json_object(
    'email', customer.email,
    'methodId', method.id,
    'buyer', json_object(
      'party', json_object('country', customer.billing_country, 'region', customer.billing_region),
      'method', json_object('billingCountry', method.billing_country, 'billingRegion', method.billing_region)),
    'taxRates', (select json_group_array(json_object('name', name, 'country', country, 'region', region, 'percent', percent))
      from ${taxRates} indexed by tax_rates_by_country where merchant_id = customer.merchant_id
        and country = coalesce(method.billing_country, customer.billing_country) and archived_at is null),
    'plan', (select json_object('name', name, 'sku', sku) from ${plans} where id = ${subscriptions.planId}),
    'failureMessage', (select message from ${payments} where id = ${subscriptions.state} ->> '$.failure.paymentId'))
  from ${customers} as customer left join ${paymentMethods} as method on method.id = ${METHOD_IN_USE}
  where customer.id = ${subscriptions.customerId}) as around`;

/** Selects the subscriptions whose ids are in a JSON array, in that array's order. */
export function selectBackOfficeViews(ids: SQL, where: SQL = sql`true`): SQL {
  return sql`select ${subscriptions.id}, revision, state, ${RELATED}
    from json_each(${ids}) as wanted cross join ${subscriptions} on ${subscriptions.id} = wanted.value
    where ${where} order by wanted.key`;
}

/** Parses the result of `selectBackOfficeViews`. */
export function backOfficeViewsIn(result: D1Result | undefined): BackOfficeView[] {
  const rows = (result?.results ?? []) as { id: number; revision: number; state: string; around: string }[];
  return rows.map(({ id, revision, state, around }) => ({
    ...JSON.parse(around),
    subscription: subscriptionOf({ id, revision, state }),
  }));
}

/** Those of the subscriptions that exist and have not been deleted, in the order asked. */
export async function findBackOfficeViews(store: Store, ids: number[]): Promise<BackOfficeView[]> {
  const own = sql`+merchant_id = ${store.merchantId} and +deleted_at is null`;
  return backOfficeViewsIn(
    await prepare(store, selectBackOfficeViews(sql`${JSON.stringify(ids)}`, own)).all(),
  );
}

/** The back office's view of a subscription as a command left it. A later command may already have changed it. */
export async function backOfficeViewOf(store: Store, subscription: Subscription): Promise<BackOfficeView> {
  const { customerId, paymentMethodId, terms, failure } = subscription;
  const row = sql`select ${store.merchantId} as merchant_id, ${customerId} as customer_id, ${terms.base.planId} as plan_id,
    ${paymentMethodId} as payment_method_id, ${JSON.stringify({ failure })} as state`;
  const around = await prepare(store, sql`select ${RELATED} from (${row}) as ${subscriptions}`).first<string>(
    "around",
  );
  return { ...JSON.parse(orNotFound(around, "Subscription")), subscription };
}
