import type { SQL } from "drizzle-orm";
import { sql } from "drizzle-orm";
import type { BalanceMove } from "../../billing/model/invoice";
import { balances, balanceTransactions } from "../schema/customers";
import { bulk, nameOf } from "../sql/bulk";
import { MERCHANT } from "../sql/statements";
import type { Store } from "../store";

const FIELDS = [
  "customerId",
  "currency",
  "amountCents",
  "reason",
  "invoiceId",
  "creditNoteId",
  "paymentId",
  "createdAt",
] as const;

function storedBalance(customerId: SQL, currency: SQL): SQL {
  return sql`coalesce((select cents from ${balances}
    where merchant_id = ${MERCHANT} and customer_id = ${customerId} and currency = ${currency}), 0)`;
}

/** The ending balance is worked out here, since another subscription may have moved the balance since it was loaded. */
const insertTransactions = bulk<BalanceMove & { soFarCents: number }>(
  [...FIELDS, "soFarCents"],
  (
    each,
    field,
  ) => sql`insert into ${balanceTransactions} (merchant_id, ${sql.join(FIELDS.map(nameOf), sql`, `)}, ending_balance_cents)
    select ${MERCHANT}, ${sql.join(FIELDS.map(field), sql`, `)},
      ${field("soFarCents")} + ${storedBalance(field("customerId"), field("currency"))} from ${each}`,
);

/** A check is tested on the row offered for insertion too, so a draw offers the sum that it would leave. */
const moveBalances = bulk<Pick<BalanceMove, "customerId" | "currency" | "amountCents">>(
  ["customerId", "currency", "amountCents"],
  (each, field) => sql`insert into ${balances} (merchant_id, customer_id, currency, cents)
    select ${MERCHANT}, ${field("customerId")}, ${field("currency")},
      ${field("amountCents")} + ${storedBalance(field("customerId"), field("currency"))} from ${each}
    where true on conflict do update set cents = excluded.cents`,
);

/** Statements that add a row for each move, and then move the balances by their sums. */
export function writeBalanceMoves(store: Store, moves: BalanceMove[]): D1PreparedStatement[] {
  const sums = new Map<string, BalanceMove>();
  const rows = moves.map((move) => {
    const key = `${move.customerId} ${move.currency}`;
    const soFarCents = (sums.get(key)?.amountCents ?? 0) + move.amountCents;
    sums.set(key, { ...move, amountCents: soFarCents });
    return { ...move, soFarCents };
  });
  return [...insertTransactions(store, rows), ...moveBalances(store, [...sums.values()])];
}
