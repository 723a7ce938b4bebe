import { and, eq, sql } from "drizzle-orm";
import { startOfDay, type Time, wholeSeconds } from "../../billing/core/calendar";
import { orNotFound } from "../../billing/core/refusal";
import { DEFAULT_SETTINGS, type Settings } from "../../billing/model/settings";
import { allowedOrigins, keys, merchants } from "../schema/merchants";
import { mrrCursors } from "../schema/reports";
import type { NewRecord } from "../sql/records";
import { compile, MERCHANT, prepare, type Row, rowsOf, type Statement } from "../sql/statements";
import type { Store } from "../store";

export type Merchant = Omit<Row<typeof merchants>, "settings"> & { settings: Settings };

/** The part of a merchant that tells its time. */
export type Clock = Pick<Merchant, "clockAt" | "clockOffset" | "advancingUntil">;

/** Fills in the settings that the merchant has not chosen. */
export function merchantOf(row: Row<typeof merchants>): Merchant {
  return { ...row, settings: { ...DEFAULT_SETTINGS, ...row.settings } };
}

/** The merchant's time. A running sandbox clock stands still while it is being advanced. */
export function timeOf({ clockAt, clockOffset, advancingUntil }: Clock, wallClock: number): Time {
  if (clockAt !== null && (clockOffset === null || advancingUntil > wallClock)) return clockAt;
  return wholeSeconds(wallClock + (clockOffset ?? 0));
}

/** Reads the store's merchant, as part of a batch. */
export const selectMerchant: Statement<object> = compile(
  () => sql`select * from ${merchants} where id = ${MERCHANT}`,
);

/** The merchant that `selectMerchant` read. */
export function merchantIn(result: D1Result | undefined): Merchant {
  return merchantOf(orNotFound(rowsOf(merchants, result)[0], "Merchant"));
}

/** The store's merchant, fresh from the database. */
export async function readMerchant(store: Store): Promise<Merchant> {
  return merchantIn(await selectMerchant(store, {}).all());
}

/** Statements that store the store's own merchant, with its first keys. */
export function writeMerchant(
  store: Store,
  merchant: Row<typeof merchants>,
  firstKeys: (NewRecord<typeof keys> & { id: number })[],
): D1PreparedStatement[] {
  const { db, merchantId } = store;
  const day = startOfDay(merchant.createdAt);
  return [
    db.insert(merchants).values(merchant),
    db.insert(keys).values(firstKeys.map((key) => ({ ...key, merchantId }))),
    db
      .insert(mrrCursors)
      .values({ merchantId, openDay: day, day, afterCustomerId: 0, totals: {}, previous: [] }),
  ].map((query) => prepare(store, query));
}

/** Changes the name and any settings that are given, leaving the others as they are, in one batch with `also`. */
export async function updateMerchant(
  store: Store,
  name: string | undefined,
  settings: Partial<Settings>,
  also: D1PreparedStatement[] = [],
): Promise<Merchant> {
  const pairs = Object.entries(settings).flatMap(([key, value]) =>
    value === undefined ? [] : sql`, ${`$.${key}`}, json(${JSON.stringify(value)})`,
  );
  const update = store.db
    .update(merchants)
    .set({ name, settings: sql`json_set(settings${sql.join(pairs)})` })
    .where(eq(merchants.id, store.merchantId))
    .returning();
  const queries = [
    update,
    store.db.delete(allowedOrigins).where(eq(allowedOrigins.merchantId, store.merchantId)),
    store.db.insert(allowedOrigins).select(
      sql`select distinct ${merchants.id}, value from ${merchants}, json_each(settings, '$.allowedOrigins')
        where ${merchants.id} = ${store.merchantId}`,
    ),
  ].map((query) => prepare(store, query));
  const [updated] = await store.d1.batch([...queries, ...also]);
  return merchantIn(updated);
}

/** Sets a sandbox's clock, as part of a batch. */
export function updateClock(store: Store, clock: Clock & Pick<Merchant, "clockSetAt">): D1PreparedStatement {
  const sandbox = and(eq(merchants.id, store.merchantId), eq(merchants.mode, "sandbox"));
  return prepare(store, store.db.update(merchants).set(clock).where(sandbox));
}
