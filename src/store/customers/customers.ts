import { and, eq, inArray, type SQL, type SQLWrapper, sql } from "drizzle-orm";
import type { Party } from "../../billing/model/invoice";
import { balances, type customers, paymentMethods } from "../schema/customers";
import type { NewRecord } from "../sql/records";
import { listOf, type Row } from "../sql/statements";
import type { Store } from "../store";

export type Customer = Row<typeof customers>;

/** What an email is stored and searched by, so that it matches in any letter case. */
export function emailKeyOf(email: string): string {
  return email.toLowerCase();
}

/** A customer's values, with the search key that goes with their email. */
export function withEmailKey<T extends Pick<NewRecord<typeof customers>, "email">>(
  values: T,
): T & { emailKey?: string | null } {
  return { ...values, emailKey: values.email && emailKeyOf(values.email) };
}

/** The id of the method that a row with a customer_id and a payment_method_id pays by: its own, or else the default. */
export function methodInUse(merchantId: SQLWrapper, row: SQLWrapper): SQL {
  return sql`coalesce(
    (select id from ${paymentMethods} where id = ${row}.payment_method_id and removed_at is null),
    (select max(id) from ${paymentMethods} where merchant_id = ${merchantId} and customer_id = ${row}.customer_id
      and removed_at is null and dedicated is not true))`;
}

/** The customer as an invoice prints them. */
export function partyOf(customer: Customer): Party {
  return {
    name: customer.name ?? undefined,
    email: customer.email ?? undefined,
    addressLine1: customer.billingAddressLine1 ?? undefined,
    addressLine2: customer.billingAddressLine2 ?? undefined,
    city: customer.billingCity ?? undefined,
    postalCode: customer.billingPostalCode ?? undefined,
    region: customer.billingRegion ?? undefined,
    country: customer.billingCountry ?? undefined,
    taxId: customer.taxId ?? undefined,
  };
}

/** Each customer's credit by currency. A currency in which they have never had any is left out. */
export async function balancesOf(
  store: Store,
  customerIds: number[],
): Promise<Map<number, Record<string, number>>> {
  const rows = await store.db
    .select()
    .from(balances)
    .where(and(eq(balances.merchantId, store.merchantId), inArray(balances.customerId, listOf(customerIds))));
  const byCustomer = [...Map.groupBy(rows, ({ customerId }) => customerId)];
  return new Map(
    byCustomer.map(([id, own]) => [
      id,
      Object.fromEntries(own.map(({ currency, cents }) => [currency, cents])),
    ]),
  );
}
