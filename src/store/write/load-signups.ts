import type { SQL } from "drizzle-orm";
import { sql } from "drizzle-orm";
import type { CustomerHistory, Signup } from "../../billing/model/signup";
import type { Buyer } from "../../billing/model/state";
import { subscriptions } from "../schema/subscriptions";
import { compile, MERCHANT, readAll } from "../sql/statements";
import type { Store } from "../store";
import {
  buyerStatements,
  buyersIn,
  type Ids,
  type MerchantContext,
  merchantContextIn,
  sharedStatements,
} from "./merchant-context";

const forSignups = buyerStatements(
  sql`(select value ->> 0 as customer_id, value ->> 1 as payment_method_id from json_each(${sql.placeholder("ids")}))`,
);

/** A trial that never began, because the subscription ended before its start, has not been used. */
export const USED_TRIAL: SQL = sql`(had_trial and (ended_at is null or ended_at > started_at or started_at <= created_at))`;

const selectHistories = compile<Ids>(
  () => sql`select customer_id as customerId, min(iif(status = 'ended', null, id)) as liveSubscriptionId, max(${USED_TRIAL}) as hadTrial
    from ${subscriptions} indexed by subscriptions_by_customer
    where merchant_id = ${MERCHANT} and customer_id in (select value ->> 0 from json_each(${sql.placeholder("ids")}))
    group by customer_id`,
);

/** What a signup is decided on. `buyer` is undefined if the merchant has no such customer. */
export type SignupState = { signup: Signup; buyer: Buyer | undefined; history: CustomerHistory };

/** Loads all that is needed to decide on new subscriptions. */
export async function loadSignups(
  store: Store,
  signups: Signup[],
  reserve: number,
): Promise<MerchantContext & { signupStates: SignupState[] }> {
  const pairs = signups.map(({ customerId, attributes }) => [
    customerId,
    attributes?.paymentMethodId ?? null,
  ]);
  const values = { ids: JSON.stringify(pairs), named: "[]" };
  const results = await readAll(store, {
    ...sharedStatements(store, forSignups, values, reserve),
    histories: selectHistories(store, values),
  });
  const rows = (results.histories?.results ?? []) as {
    customerId: number;
    liveSubscriptionId: number | null;
    hadTrial: number;
  }[];
  const histories = new Map(rows.map((row) => [row.customerId, row]));
  const buyerOf = buyersIn(results);
  const signupStates = signups.map((signup) => {
    const { liveSubscriptionId = null, hadTrial = 0 } = histories.get(signup.customerId) ?? {};
    return {
      signup,
      buyer: buyerOf(signup.customerId, signup.attributes?.paymentMethodId),
      history: { liveSubscriptionId, hadTrial: hadTrial === 1 },
    };
  });
  return {
    ...(await merchantContextIn(
      store,
      results,
      reserve,
      signups.map(({ attributes }) => attributes?.campaignId),
    )),
    signupStates,
  };
}
