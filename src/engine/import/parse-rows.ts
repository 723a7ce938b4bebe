import type { Time } from "../../billing/core/calendar";
import { EMAIL, MAX_METADATA, MAX_QUANTITY } from "../../billing/core/limits";
import { GATEWAYS, type GatewayName, type SavedMethod } from "../../billing/model/payment-method";
import { quoted } from "../../csv/faults";
import { savedMethodFromImport } from "../../gateways/tokens";
import { emailKeyOf } from "../../store/customers/customers";
import type { CustomerDetails } from "../customers/customers";
import type { RowReader } from "./row-reader";
import { type ImportedDates, importedDatesOf } from "./status";

/** A way to pay that a row brings. */
export type ImportedMethod = SavedMethod & { gateway: GatewayName };

/** A row's values before anything has been looked up. An undefined value was left out, or has a fault. */
export type ParsedRow = {
  row: RowReader;
  id: string;
  customer: CustomerDetails & { emailKey: string };
  quantity: number;
  method: ImportedMethod | undefined;
  dates: ImportedDates | undefined;
  metadata: Record<string, string>;
};

/** A long number, as a spreadsheet saves it after dropping its last digits. */
const ROUNDED = /^\d[.,]\d+E\+\d+$/i;

function customerOf(row: RowReader): ParsedRow["customer"] {
  const email = row.require("email", row.text("email", 254)) ?? "";
  if (!EMAIL.test(email)) row.fault("email", `${quoted(email)} is not an email address.`);
  const country = row.text("billing_country");
  if (country && !/^[a-z]{2}$/i.test(country))
    row.fault("billing_country", `${quoted(country)} is not a two-letter country code, such as US.`);
  return {
    email,
    emailKey: emailKeyOf(email),
    name: row.text("name"),
    billingCountry: country?.toUpperCase(),
    billingRegion: row.text("billing_region"),
    taxId: row.text("tax_id"),
  };
}

function methodOf(row: RowReader): ImportedMethod | undefined {
  const [named, token] = [row.text("gateway"), row.text("payment_token")];
  if (named === undefined)
    return token === undefined ? undefined : row.fault("gateway", "A payment token needs its gateway.");
  const gateway = GATEWAYS.find((name) => name === named.toLowerCase());
  if (!gateway) return row.fault("gateway", `${quoted(named)} is not one of ${GATEWAYS.join(", ")}.`);
  if (token === undefined && gateway !== "offline")
    return row.fault(
      "payment_token",
      `The ${gateway} gateway needs a payment token. Without either, invoices wait to be paid.`,
    );
  const saved = row.attempt("payment_token", () => savedMethodFromImport(gateway, token ?? ""));
  const stripeCustomer = gateway === "stripe" ? row.text("customer_id")?.match(/^cus_\w+$/)?.[0] : undefined;
  return saved && { ...saved, gateway, payer: saved.payer ?? stripeCustomer ?? null };
}

function metadataOf(row: RowReader): Record<string, string> {
  const metadata = row.metadata();
  const json = JSON.stringify(metadata);
  if (json.length > MAX_METADATA || json.includes("\\u0000")) {
    const message = `The metadata must be text of at most ${MAX_METADATA} characters.`;
    row.faults.push({ row: row.number, column: null, field: "metadata", message });
  }
  return metadata;
}

/** Reads the rows, and notes on each what is wrong with it. */
export function parseRows(rows: RowReader[], now: Time): ParsedRow[] {
  const firstRows = new Map<string, number>();
  return rows.map((row) => {
    const id = row.require("id", row.text("id")) ?? "";
    if (ROUNDED.test(id))
      row.fault("id", `A spreadsheet has rounded the id ${quoted(id)}. Format the column as text.`);
    if (firstRows.has(id)) row.fault("id", `Row ${firstRows.get(id)} has the same id.`);
    else firstRows.set(id, row.number);
    return {
      row,
      id,
      customer: customerOf(row),
      quantity: row.wholeNumber("quantity", 1, MAX_QUANTITY) ?? 1,
      method: methodOf(row),
      dates: importedDatesOf(row, now),
      metadata: metadataOf(row),
    };
  });
}
