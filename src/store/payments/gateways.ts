import { and, eq, inArray, type SQL, sql } from "drizzle-orm";
import { UNSETTLED } from "../../billing/model/payment";
import type { ProviderName } from "../../billing/model/payment-method";
import { gateways, payers } from "../schema/gateways";
import { payments } from "../schema/payments";
import type { Row } from "../sql/statements";
import type { Store } from "../store";

export type GatewayRecord = Row<typeof gateways>;

/** Identifies a payer, which is a provider's own record of a customer. */
export type PayerName = Pick<Row<typeof payers>, "gatewayId" | "generation" | "subject">;

/** The providers that the merchant has connected, oldest first. There is at most one of each type. */
export async function connectedGateways(store: Store): Promise<GatewayRecord[]> {
  const rows = await store.db.select().from(gateways).where(eq(gateways.merchantId, store.merchantId));
  return rows.filter(({ secrets }) => secrets !== null).sort((a, b) => a.id - b.id);
}

/** Whether the provider may yet take money for one of the merchant's payments. */
export async function hasUnsettledPayment(store: Store, gateway: ProviderName): Promise<boolean> {
  const sent = UNSETTLED.filter((status) => status !== "new");
  const rows = await store.db.all(sql`select 1 from ${payments} indexed by payments_by_status
    where ${and(eq(payments.merchantId, store.merchantId), inArray(payments.status, sent), eq(payments.gateway, gateway))} limit 1`);
  return rows.length > 0;
}

function named({ merchantId }: Store, { gatewayId, generation, subject }: PayerName): SQL | undefined {
  return and(
    eq(payers.merchantId, merchantId),
    eq(payers.gatewayId, gatewayId),
    eq(payers.generation, generation),
    eq(payers.subject, subject),
  );
}

/** The provider's id for the payer, if it has one yet. */
export async function findPayer(store: Store, name: PayerName): Promise<string | null> {
  const [row] = await store.db.select().from(payers).where(named(store, name));
  return row?.reference ?? null;
}

/**
 * Stores a payer's key and reference, unless another request has set them first. Returns the values that are
 * stored.
 */
export async function claimPayer(
  store: Store,
  name: PayerName,
  reference: string | null,
): Promise<Pick<Row<typeof payers>, "key" | "reference">> {
  const claim = { key: crypto.randomUUID(), reference };
  const [row] = await store.db
    .insert(payers)
    .values({ ...name, ...claim, merchantId: store.merchantId })
    .onConflictDoUpdate({
      target: [payers.merchantId, payers.gatewayId, payers.generation, payers.subject],
      set: { reference: sql`coalesce(reference, excluded.reference)` },
    })
    .returning();
  return row ?? claim;
}

/** Forgets a payer and its key, unless it has been given another reference meanwhile. */
export async function dropPayer(store: Store, name: PayerName, reference: string | null): Promise<void> {
  await store.db.delete(payers).where(and(named(store, name), sql`${payers.reference} is ${reference}`));
}
