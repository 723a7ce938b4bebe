import { type SQL, sql } from "drizzle-orm";
import { sum } from "../../billing/core/money";
import type { Effects } from "../../billing/model/state";
import { customers } from "../schema/customers";
import { fence } from "../schema/merchants";
import { bulk } from "../sql/bulk";
import { MERCHANT } from "../sql/statements";
import type { Store } from "../store";

type Carry = Effects["carries"][number];

const FIELDS = ["customerId", "currency", "cents"] as const;

function afterwards(field: (key: keyof Carry) => SQL): SQL {
  return sql`coalesce(carried ->> ${field("currency")}, 0) + ${field("cents")}`;
}

/** Two subscriptions may both have loaded the same amount, and only one of them can take it over. */
const checkCarried = bulk<Carry>(
  FIELDS,
  (each, field) => sql`insert into ${fence} select 'carried' from ${each} cross join ${customers}
    where id = ${field("customerId")} and +merchant_id = ${MERCHANT} and ${afterwards(field)} < 0`,
);

const addCarried = bulk<Carry>(
  FIELDS,
  (each, field) => sql`update ${customers}
    set carried = json_patch(coalesce(carried, '{}'), json_object(${field("currency")}, nullif(${afterwards(field)}, 0)))
    from ${each} where id = ${field("customerId")} and +merchant_id = ${MERCHANT}`,
);

/** Statements that move what customers have carried forward. An update sets a row once, so each currency has its own. */
export function writeCarries(store: Store, carries: Carry[]): D1PreparedStatement[] {
  return [...Map.groupBy(carries, ({ currency }) => currency)].flatMap(([currency, inCurrency]) => {
    const sums = [...Map.groupBy(inCurrency, ({ customerId }) => customerId)].map(([customerId, own]) => ({
      customerId,
      currency,
      cents: sum(own, ({ cents }) => cents),
    }));
    return [...checkCarried(store, sums), ...addCarried(store, sums)];
  });
}
