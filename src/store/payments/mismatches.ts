import { and, eq, inArray, sql } from "drizzle-orm";
import { mismatches } from "../schema/gateways";
import { inserts } from "../sql/bulk";
import { listOf, type Row } from "../sql/statements";
import type { Store } from "../store";

export type Mismatch = Omit<Row<typeof mismatches>, "merchantId">;

const insertNew = inserts(mismatches, { onConflict: sql`on conflict do nothing` });

/** Stores those that have not been reported before. */
export async function addMismatches(store: Store, found: Mismatch[]): Promise<void> {
  if (found.length > 0) await store.d1.batch(insertNew(store, found));
}

/** Marks the mismatches about these of the provider's payments as dealt with. Returns how many there were. */
export async function dismissMismatches(
  { db, merchantId }: Store,
  gatewayId: number,
  references: string[],
): Promise<number> {
  if (references.length === 0) return 0;
  const rows = await db
    .update(mismatches)
    .set({ dismissed: true })
    .where(
      and(
        eq(mismatches.merchantId, merchantId),
        eq(mismatches.gatewayId, gatewayId),
        inArray(mismatches.reference, listOf(references)),
      ),
    )
    .returning({ reference: mismatches.reference });
  return rows.length;
}
