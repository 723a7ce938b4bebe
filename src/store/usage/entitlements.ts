import type { SQL } from "drizzle-orm";
import { sql } from "drizzle-orm";
import type { Time } from "../../billing/core/calendar";
import type { MeteredSubscription } from "../../billing/usage/attribution";
import type { FeatureCatalogue } from "../../billing/usage/entitlements";
import type { CatalogueColumns } from "../catalogue/features";
import { CATALOGUE, catalogueIn } from "../catalogue/features";
import { customers } from "../schema/customers";
import { subscriptions } from "../schema/subscriptions";
import { usageTotals } from "../schema/usage";
import { compile, fieldsOf, MERCHANT, rowsOf } from "../sql/statements";
import type { Store } from "../store";
import { subscriptionOf } from "../subscriptions/stored-state";
import { changedTotals, totalsOf } from "./totals";

/** A customer's subscriptions beyond this many are not looked at for entitlements. */
const MAX_SUBSCRIPTIONS = 500;

function selectEntitlements(customer: SQL): SQL {
  const columns = fieldsOf(usageTotals).map(({ name }) => sql.raw(`'${name}', total."${name}"`));
  return sql`select ${subscriptions.id}, revision, state, due_at, ${CATALOGUE},
      (select json_group_array(json_object(${sql.join(columns, sql`, `)})) 
        from ${changedTotals(sql`subscription_id = ${subscriptions.id}`)}) as usage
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
          usage: totalsOf(rowsOf(usageTotals, { results: JSON.parse(usage) })),
        },
  );
  return { states, catalogue: catalogueIn(results) };
}
