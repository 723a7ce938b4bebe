import { sql } from "drizzle-orm";
import type { BlockChange } from "../../billing/model/payment-method";
import { paymentMethods } from "../schema/customers";
import { compile, MERCHANT } from "../sql/statements";
import type { Store } from "../store";

const patchBlocks = compile<{ methodId: number; patch: string }>(
  () => sql`update ${paymentMethods} set blocks = nullif(json_patch(coalesce(blocks, '{}'), ${sql.placeholder("patch")}), '{}')
    where merchant_id = ${MERCHANT} and (token, customer_id, gateway) =
      (select token, customer_id, gateway from ${paymentMethods} where id = ${sql.placeholder("methodId")})`,
);

/** Statements that add and lift blocks, each on all of a customer's methods that have one token. */
export function writeBlockChanges(store: Store, changes: BlockChange[]): D1PreparedStatement[] {
  return changes.map(({ methodId, patch }) => patchBlocks(store, { methodId, patch: JSON.stringify(patch) }));
}
