import { and, inArray, type SQL, sql } from "drizzle-orm";
import { parseId } from "../../billing/core/ids";
import type { TaxRate } from "../../billing/model/catalogue";
import type { PaymentMethod } from "../../billing/model/payment-method";
import { type CouponRecord, codeKeyOf } from "../catalogue/catalogue";
import { coupons, taxRates } from "../schema/catalogue";
import { customers, paymentMethods } from "../schema/customers";
import { fence } from "../schema/merchants";
import { subscriptions } from "../schema/subscriptions";
import { bulk } from "../sql/bulk";
import type { NewRecord } from "../sql/records";
import { matching } from "../sql/records";
import { compile, listOf, MERCHANT, readAll, rowsOf } from "../sql/statements";
import type { Store } from "../store";
import { insertRecords } from "../write/records";

export type NewCustomer = NewRecord<typeof customers> & { id: number };
export type NewMethod = NewRecord<typeof paymentMethods> & { id: number };

/** The existing customer with an email address, and their methods, oldest first. */
export type ExistingCustomer = {
  id: number;
  /** Whether they have a subscription that may yet charge their default method. */
  billed: boolean;
  methods: (PaymentMethod & { dedicated: true | null })[];
};

type List = { list: string };

const LIST = sql`json_each(${sql.placeholder("list")})`;

const selectImported = compile<List>(
  () => sql`select value ->> 0 as id from ${LIST} where exists (
      select 1 from ${subscriptions} where merchant_id = ${MERCHANT} and import_id = value ->> 0)
    or exists (
      select 1 from ${subscriptions} as own cross join ${customers} as holder on holder.id = own.customer_id
      where own.id = value ->> 1 and own.merchant_id = ${MERCHANT} and holder.email_key = value ->> 2)`,
);

/**
 * Which of these ids are there already: from an earlier import, or because the file is the merchant's own
 * export. Another system may number its subscriptions alike, so for that the email has to match too.
 */
export async function findImported(
  store: Store,
  rows: { id: string; customer: { emailKey: string } }[],
): Promise<Set<string>> {
  const list = JSON.stringify(
    rows.map(({ id, customer }) => [id, parseId("subscription", id), customer.emailKey]),
  );
  const { results } = await selectImported(store, { list }).all<{ id: string }>();
  return new Set(results.map(({ id }) => id));
}

/**
 * Whether the customer has a subscription that may charge them. An ended one may, while its last invoice is in
 * dunning.
 */
function isBilled(customerId: SQL): SQL {
  return sql`exists (select 1 from ${subscriptions} indexed by subscriptions_by_customer
    where merchant_id = ${MERCHANT} and customer_id = ${customerId} and (status <> 'ended' or due_at is not null))`;
}

const matches = sql`(select value as emailKey,
  (select min(id) from ${customers} indexed by customers_by_email where merchant_id = ${MERCHANT} and email_key = value) as holder
  from ${LIST})`;

const selectCustomers = compile<List>(
  () =>
    sql`select emailKey, holder, ${isBilled(sql`holder`)} as billed from ${matches} where holder is not null`,
);

const selectMethods = compile<List>(
  () => sql`select * from ${paymentMethods} indexed by payment_methods_by_customer
    where merchant_id = ${MERCHANT} and customer_id in (select holder from ${matches}) and removed_at is null order by id`,
);

/** The oldest customer with each of these emails, where there is one. */
export async function findExistingCustomers(
  store: Store,
  emailKeys: string[],
): Promise<Map<string, ExistingCustomer>> {
  const values = { list: JSON.stringify([...new Set(emailKeys)]) };
  const results = await readAll(store, {
    holders: selectCustomers(store, values),
    methods: selectMethods(store, values),
  });
  const methods = Map.groupBy(rowsOf(paymentMethods, results.methods), ({ customerId }) => customerId);
  const rows = (results.holders?.results ?? []) as { emailKey: string; holder: number; billed: number }[];
  return new Map(
    rows.map(({ emailKey, holder: id, billed }) => [
      emailKey,
      { id, billed: billed === 1, methods: methods.get(id) ?? [] },
    ]),
  );
}

/** The coupons with these codes, by `codeKeyOf`. */
export async function findCoupons(store: Store, codes: string[]): Promise<Map<string, CouponRecord>> {
  if (codes.length === 0) return new Map();
  const found = await store.db
    .select()
    .from(coupons)
    .where(and(matching(store, coupons), inArray(coupons.codeKey, listOf(codes.map(codeKeyOf)))));
  return new Map(found.map((coupon) => [coupon.codeKey, coupon]));
}

/** The rates in force in these countries. */
export async function findTaxRates(store: Store, countries: string[]): Promise<TaxRate[]> {
  if (countries.length === 0) return [];
  return store.db
    .select()
    .from(taxRates)
    .where(
      and(matching(store, taxRates, { archivedAt: null }), inArray(taxRates.country, listOf(countries))),
    );
}

const fenceCustomers = bulk<NewCustomer>(
  ["emailKey"],
  (each, field) => sql`insert into ${fence} select 'new_customer' from ${each} where exists (
    select 1 from ${customers} where merchant_id = ${MERCHANT} and email_key = ${field("emailKey")})`,
);

const fenceMethods = bulk<NewMethod>(["customerId", "gateway", "token", "dedicated"], (each, field) => {
  const asDefault = sql`${field("dedicated")} is null`;
  return sql`insert into ${fence} select 'new_method' from ${each} where exists (
      select 1 from ${paymentMethods} where merchant_id = ${MERCHANT} and customer_id = ${field("customerId")} and removed_at is null
        and (${asDefault} or (gateway = ${field("gateway")} and token = ${field("token")})))
    or (${asDefault} and ${isBilled(field("customerId"))})`;
});

/**
 * Statements that store an import's customers and methods. They abort the batch if one has appeared
 * meanwhile, or if a method that was to be a default would now displace another or pay for something else.
 */
export function writeCustomersAndMethods(
  store: Store,
  newcomers: { customers: NewCustomer[]; methods: NewMethod[] },
): D1PreparedStatement[] {
  return [
    ...fenceCustomers(store, newcomers.customers),
    ...fenceMethods(store, newcomers.methods),
    ...insertRecords(store, customers, newcomers.customers),
    ...insertRecords(store, paymentMethods, newcomers.methods),
  ];
}
