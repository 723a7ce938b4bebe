import { Refusal } from "../../billing/core/refusal";
import { decideSignup } from "../../billing/decide";
import type { Field } from "../../csv/columns";
import { connect } from "../../gateways/connect";
import { NO_IDS } from "../../store/sql/sequence";
import type { Caller } from "../caller";
import { contextOf } from "../commands/decisions";
import type { ImportRow } from "./signups";

const NOBODY = { id: 0, party: {}, balances: {}, carried: {}, method: null };
const NO_HISTORY = { liveSubscriptionId: null, hadTrial: false };

/** The column to blame for a refusal, by the field that the rules name. Otherwise the amount is too large. */
const COLUMNS: Record<string, Field> = { couponCode: "coupon", addOns: "add_ons", priceId: "add_ons" };

function refusalIn(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  throw error;
}

/**
 * Decides signups and throws the results away, so that no refusal is left for a later page to meet.
 * Only terms can be refused, and most rows have the same, so those that have passed are not decided again.
 */
function checkRules({ merchant, now, actor }: Caller, importRows: ImportRow[]): void {
  const merchantContext = { merchant, now, wallClock: Date.now(), taxRates: [], campaigns: [], ids: NO_IDS };
  const context = contextOf(merchantContext, actor);
  const passed = new Set<string>();
  const redeemed = new Map<number, number>();
  for (const { row, signup } of importRows.filter(({ row }) => row.faults.length === 0)) {
    const earlier = redeemed.get(signup.coupon?.id ?? 0) ?? 0;
    const coupon = signup.coupon && { ...signup.coupon, redemptions: signup.coupon.redemptions + earlier };
    const items = [signup.base, ...(signup.addOns ?? [])].map(({ priceId, quantity }) => [priceId, quantity]);
    if (!coupon && passed.has(String(items))) continue;
    try {
      decideSignup({ ...signup, coupon, customerId: NOBODY.id }, NOBODY, NO_HISTORY, context);
      passed.add(String(items));
      if (coupon) redeemed.set(coupon.id, earlier + 1);
    } catch (error) {
      const { field = "", message } = refusalIn(error).details;
      row.fault(COLUMNS[field] ?? "quantity", `${message}.`);
    }
  }
}

/** Checks that the merchant can use each gateway that the rows name. No gateway is called. */
async function checkGateways(caller: Caller, importRows: ImportRow[]): Promise<void> {
  for (const [gateway, using] of Map.groupBy(
    importRows,
    ({ method, dates }) => !dates?.ended && method?.gateway,
  )) {
    if (!gateway) continue;
    await connect(gateway, caller).catch((error) => {
      for (const { row } of using) row.fault("gateway", `${refusalIn(error).message}.`);
    });
  }
}

/** Adds a fault to each row that could not be written or charged. */
export async function checkRows(caller: Caller, importRows: ImportRow[]): Promise<void> {
  checkRules(caller, importRows);
  await checkGateways(caller, importRows);
}
