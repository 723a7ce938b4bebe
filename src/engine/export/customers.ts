import { isoTime } from "../../billing/core/calendar";
import { formatId } from "../../billing/core/ids";
import { toMajor } from "../../billing/core/money";
import { balancesOf, type Customer } from "../../store/customers/customers";
import { customers } from "../../store/schema/customers";
import { listRecords } from "../../store/sql/records";
import { cellsOf, type ExportSource, type Layout } from "./source";

const LAYOUT: Layout<Customer & { balances: Record<string, number> }> = {
  id: ({ id }) => formatId("customer", id),
  email: ({ email }) => email,
  name: ({ name }) => name,
  username: ({ username }) => username,
  user_id: ({ userId }) => userId,
  billing_address_line1: ({ billingAddressLine1 }) => billingAddressLine1,
  billing_address_line2: ({ billingAddressLine2 }) => billingAddressLine2,
  billing_city: ({ billingCity }) => billingCity,
  billing_postal_code: ({ billingPostalCode }) => billingPostalCode,
  billing_region: ({ billingRegion }) => billingRegion,
  billing_country: ({ billingCountry }) => billingCountry,
  tax_id: ({ taxId }) => taxId,
  balances: ({ balances }) =>
    Object.entries(balances)
      .filter(([, cents]) => cents !== 0)
      .map(([currency, cents]) => `${currency} ${toMajor(cents, currency)}`)
      .join("; "),
  metadata: ({ metadata }) => metadata && JSON.stringify(metadata),
  created_at: ({ createdAt }) => isoTime(createdAt),
};

/** Customers, with their billing details and their credit. */
export const customerSource: ExportSource = {
  permission: "pull.customers",
  key: customers.id,
  headings: Object.keys(LAYOUT),
  async read({ store }, page) {
    const { rows, next } = await listRecords(store, customers, page);
    const balances = await balancesOf(
      store,
      rows.map(({ id }) => id),
    );
    return {
      rows: rows.map((row) => ({
        key: row.id,
        cells: cellsOf(LAYOUT, { ...row, balances: balances.get(row.id) ?? {} }),
      })),
      next,
    };
  },
};
