import { longestInterval, mainComponentOf } from "../../billing/catalogue/items";
import { sameInterval } from "../../billing/core/calendar";
import { formatId } from "../../billing/core/ids";
import { formatMoney, fromMajor } from "../../billing/core/money";
import type { Offer } from "../../billing/model/signup";
import type { Field } from "../../csv/columns";
import { quoted } from "../../csv/faults";
import type { RowReader } from "./row-reader";

const UNITS = [
  ["day", /^(days?|daily)$/i],
  ["week", /^week(s|ly)?$/i],
  ["month", /^month(s|ly)?$/i],
  ["year", /^(year(s|ly)?|annual(ly)?)$/i],
] as const;

/** Columns that change what is charged and cannot be carried over, each with what to do instead. */
const NOT_CARRIED: [Field, string][] = [
  ["discount", "Create a coupon and name it in a coupon column"],
  ["tax_percent", "Create a tax rate and give the customer a billing_country"],
  ["pause_collection", "Give the status paused"],
  ["other_terms", "Set that up again after the import"],
];

/** Every amount in minor units that the text could mean. It is only compared, so no reading has to be chosen. */
function amountsIn(text: string, currency: string): (number | null)[] {
  const written = text.replace(/[^\d.,]/g, "").replace(/^[.,]|[.,]$/g, "");
  const digits = written.replace(/\D/g, "");
  if (digits === "" || digits.length > 20) return [];
  const decimal = written.replace(/[.,](?=.*[.,])/g, "").replace(",", ".");
  const grouped = /^\d{1,3}([.,]\d{3})+$/.test(written);
  return [fromMajor(decimal, currency), grouped ? fromMajor(digits, currency) : null, Number(digits)];
}

function hasInterval(row: RowReader, offer: Offer, text: string): boolean {
  const interval = longestInterval([offer]);
  const unit = UNITS.find(([, spelling]) => spelling.test(text))?.[0];
  const every = row.wholeNumber("interval_count", 1, 1000);
  if (!interval || !unit) return false;
  return (
    sameInterval(interval, { unit, every: every ?? 1 }) || (every === undefined && unit === interval.unit)
  );
}

/** Notes where the row says that it was charged otherwise than it would be at this price. */
export function compareCharges(row: RowReader, offer: Offer): void {
  const { currency, quantity } = offer;
  const differs = (field: Field, text: string, charged: string): void => {
    const price = formatId("price", offer.priceId);
    row.fault(
      field,
      `The file says ${quoted(text)}, but ${price} ${charged}. If the change is meant, clear the cell.`,
    );
  };
  const [named, amount, interval] = [row.text("currency"), row.text("amount"), row.text("interval")];
  const cents = mainComponentOf({ ...offer, id: 0 })?.amountCents;
  if (named && named.toUpperCase() !== currency) differs("currency", named, `is in ${currency}`);
  if (interval && !hasInterval(row, offer, interval)) differs("interval", interval, "has another interval");
  if (
    amount &&
    cents !== undefined &&
    !amountsIn(amount, currency).some((is) => is === cents || is === cents * quantity)
  )
    differs("amount", amount, `costs ${formatMoney(cents, currency)}`);

  for (const [field, advice] of NOT_CARRIED) {
    const text = row.text(field);
    if (text && !/^(false|no|0([.,]0+)? ?%?)$/i.test(text))
      row.fault(
        field,
        `${quoted(text)} changes what is charged, and cannot be imported. ${advice}, then clear the cell.`,
      );
  }
}
