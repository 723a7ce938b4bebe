import { longestInterval, MAX_ADD_ONS, mainComponentOf, offerOf } from "../../billing/catalogue/items";
import {
  type Interval,
  indexAt,
  MONTHLY,
  periodAt,
  sameInterval,
  startOfDay,
  type Time,
} from "../../billing/core/calendar";
import { parseId } from "../../billing/core/ids";
import { MAX_QUANTITY } from "../../billing/core/limits";
import type { Offer, Signup } from "../../billing/model/signup";
import type { Field } from "../../csv/columns";
import { quoted } from "../../csv/faults";
import { type CouponRecord, codeKeyOf } from "../../store/catalogue/catalogue";
import { findCoupons } from "../../store/import/lookups";
import { plans, prices } from "../../store/schema/catalogue";
import { findRecords } from "../../store/sql/records";
import type { Store } from "../../store/store";
import type { PlanPrice } from "../catalogue/prices";
import { compareCharges } from "./comparison";
import { otherIntervalsOf } from "./other-intervals";
import type { ParsedRow } from "./parse-rows";
import type { RowReader } from "./row-reader";
import type { ImportedDates } from "./status";

/** A parsed row, with the subscription that it asks for once its customer is known. */
export type ImportRow = ParsedRow & { signup: Omit<Signup, "customerId"> };

/** The old system's ids of prices, and the ids of those that stand for them here. */
export type PriceMap = ReadonlyMap<string, string>;

type RequestedItem = { field: Field; price: string; quantity: number };

type Catalogue = { planPriceOf(price: string): PlanPrice | undefined; coupons: Map<string, CouponRecord> };

const MAX_PERIODS = 100_000;

/** The row's own price, and then its add-ons, which are written as "price_7:2 price_9". */
function itemsRequestedBy({ row, quantity }: ParsedRow): RequestedItem[] {
  const price = row.require("price_id", row.text("price_id"));
  const addOns = (row.text("add_ons", 1000)?.split(/[ ,;]+/) ?? []).flatMap((written): RequestedItem[] => {
    const [, addOn, count = 1] = /^([^:]+)(?::([1-9]\d*))?$/.exec(written) ?? [];
    if (addOn && Number(count) <= MAX_QUANTITY)
      return [{ field: "add_ons", price: addOn, quantity: Number(count) }];
    return row.fault("add_ons", `${quoted(written)} is not a price and a quantity, as in price_7:2.`) ?? [];
  });
  // One past the limit is enough for the rules to refuse.
  return price === undefined
    ? []
    : [{ field: "price_id", price, quantity }, ...addOns.slice(0, MAX_ADD_ONS + 1)];
}

/**
 * Looks up the prices and coupons that the rows name. Archived prices are included, since imports bring old
 * subscribers.
 */
async function catalogueFor(store: Store, parsedRows: ParsedRow[], priceMap: PriceMap): Promise<Catalogue> {
  const idOf = (price: string): number => parseId("price", (priceMap.get(price) ?? price).toLowerCase()) ?? 0;
  const ids = new Set(parsedRows.flatMap(itemsRequestedBy).map(({ price }) => idOf(price)));
  const pricesById = await findRecords(store, prices, [...ids]);
  const plansById = await findRecords(
    store,
    plans,
    [...pricesById.values()].map(({ planId }) => planId),
  );
  return {
    planPriceOf(written) {
      const price = pricesById.get(idOf(written));
      const plan = price && plansById.get(price.planId);
      return price && plan && { price, plan };
    },
    coupons: await findCoupons(
      store,
      parsedRows.flatMap(({ row }) => row.text("coupon") ?? []),
    ),
  };
}

function offersOf(parsed: ParsedRow, { planPriceOf }: Catalogue): (Offer | undefined)[] {
  return itemsRequestedBy(parsed).map(({ field, price, quantity }) => {
    const planPrice = planPriceOf(price);
    if (planPrice) return offerOf(planPrice.plan, planPrice.price, quantity);
    const advice = "Name one of yours, or map the old id to one with prices=OLD_ID:price_12.";
    return parsed.row.fault(field, `There is no price for ${quoted(price)}. ${advice}`);
  });
}

function couponOf(
  row: RowReader,
  { coupons }: Catalogue,
  billed: boolean,
): { coupon?: CouponRecord; used?: number } {
  const code = row.text("coupon");
  if (code === undefined) return {};
  const coupon = coupons.get(codeKeyOf(code));
  if (!coupon)
    return row.fault("coupon", `There is no coupon ${quoted(code)}. Create one with that code.`) ?? {};
  const used = row.wholeNumber("coupon_periods_used", 0, MAX_PERIODS);
  if (used === undefined && billed && coupon.periods !== null) {
    const message = `The coupon ${quoted(code)} runs out. Say in coupon_periods_used how many periods it has discounted.`;
    row.fault("coupon", message);
  }
  // It was redeemed in the old system, so its last day for redeeming does not matter.
  return { coupon: { ...coupon, expiresAt: null }, used: used ?? (billed ? 1 : 0) };
}

/**
 * The first candidate anchor that fits the paid periods. Only days are compared, since files often drop the time
 * of day.
 */
function anchorOf({ anchors, paidUntil, periodStart = paidUntil }: ImportedDates, interval: Interval): Time {
  const atSameHour = (time: Time): Time => startOfDay(time) + paidUntil - startOfDay(paidUntil);
  const boundaries = [paidUntil, atSameHour(periodStart)];
  const agrees = (anchor: Time): boolean =>
    boundaries.every((time) => periodAt(anchor, interval, time).start === time);
  return anchors.map(atSameHour).find(agrees) ?? paidUntil;
}

/** Unless the row says otherwise, an instalment was paid for each period so far. None may be billed twice. */
function cyclesPaidOf(
  row: RowReader,
  base: Offer,
  { startAt, trialEnd = startAt, paidUntil }: ImportedDates,
): number | undefined {
  const recurrence = mainComponentOf({ ...base, id: 0 })?.recurrence;
  const elapsed = recurrence?.count
    ? indexAt(startOfDay(trialEnd), recurrence, startOfDay(paidUntil) - 1) + 1
    : undefined;
  return row.wholeNumber("cycles_paid", 0, MAX_PERIODS) ?? elapsed;
}

function importRowOf(parsed: ParsedRow, catalogue: Catalogue): ImportRow[] {
  const { row, id, dates, metadata } = parsed;
  const [base, ...extras] = offersOf(parsed, catalogue);
  if (!base || !dates) return [];
  const addOns = extras.filter((offer) => offer !== undefined);
  const { startAt, paidUntil, trialEnd, unbilled, pause, canceledAt, endedAt, ended } = dates;
  if (!ended) compareCharges(row, base);
  const { coupon, used } = ended ? {} : couponOf(row, catalogue, paidUntil > (trialEnd ?? startAt));
  const items = [base, ...addOns];
  const intervals = items.flatMap(({ components }) =>
    components.flatMap(({ recurrence }) => recurrence ?? []),
  );
  const ownDates = otherIntervalsOf(row).filter((own) =>
    intervals.some((each) => sameInterval(each, own.interval)),
  );
  const listed = ownDates.map(({ interval }) => interval);
  const signup: ImportRow["signup"] = {
    importId: id,
    base,
    addOns,
    coupon,
    startAt,
    attributes: { metadata },
    opening: {
      type: "carried_over",
      silent: true,
      anchor: anchorOf(dates, longestInterval(items, listed) ?? MONTHLY),
      cyclesPaid: cyclesPaidOf(row, base, dates),
      couponPeriods: used,
      paidUntil,
      ownDates,
      trialEnd,
      unbilled,
      pause,
      canceledAt,
      endedAt,
    },
  };
  return [{ ...parsed, signup }];
}

/** Looks up what a batch of rows names. A row that is left out of the result has been given a fault. */
export async function resolveRows(
  store: Store,
  parsedRows: ParsedRow[],
  priceMap: PriceMap,
): Promise<ImportRow[]> {
  if (parsedRows.length === 0) return [];
  const catalogue = await catalogueFor(store, parsedRows, priceMap);
  return parsedRows.flatMap((parsed) => importRowOf(parsed, catalogue));
}
