import { z } from "zod";
import { isoTime } from "../../../../billing/core/calendar";
import { formatId } from "../../../../billing/core/ids";
import { orNotFound } from "../../../../billing/core/refusal";
import { createCustomer, findCustomer } from "../../../../engine/customers/customers";
import { country, email, metadata, shownTime, text } from "../../../../http/fields";
import { type Route, route } from "../../../../http/routing/route";
import { balancesOf, type Customer, emailKeyOf, withEmailKey } from "../../../../store/customers/customers";
import { customers } from "../../../../store/schema/customers";
import { listRecords, updateRecord } from "../../../../store/sql/records";
import type { Store } from "../../../../store/store";
import { cursorAfter, idParam, nextCursor, pageFor, paging } from "../../resource";

/** Forms send an empty string for a field that was left blank. */
function optional(schema: z.ZodType<string>): z.ZodType<string | null | undefined> {
  return z.preprocess((value) => (value === "" ? null : value), schema.nullable()).optional();
}

/** A customer's billing address and tax id. */
export const billingFields = {
  billingAddressLine1: optional(text()),
  billingAddressLine2: optional(text()),
  billingCity: optional(text()),
  billingPostalCode: optional(text()),
  billingRegion: optional(text()),
  billingCountry: optional(country),
  taxId: optional(text()),
};

const details = z.object({
  email,
  name: text(),
  username: text().nullish(),
  userId: text().nullish().describe("The merchant's own id for the customer"),
  ...billingFields,
  metadata: metadata.optional(),
});

const maybe = z.string().nullable();

const customerSchema = z
  .object({
    id: z.string(),
    email: maybe,
    name: maybe,
    username: maybe,
    userId: maybe,
    billingAddressLine1: maybe,
    billingAddressLine2: maybe,
    billingCity: maybe,
    billingPostalCode: maybe,
    billingRegion: maybe,
    billingCountry: maybe,
    taxId: maybe,
    metadata: z.record(z.string(), z.unknown()),
    balances: z.record(z.string(), z.int()).describe("Credit in minor units, by currency"),
    createdAt: shownTime,
  })
  .meta({ id: "Customer" });

type ShownCustomer = z.infer<typeof customerSchema>;

function present(
  { merchantId: _merchantId, emailKey: _emailKey, ...row }: Customer,
  balances: Record<string, number> = {},
): ShownCustomer {
  return {
    ...row,
    id: formatId("customer", row.id),
    metadata: row.metadata ?? {},
    balances,
    createdAt: isoTime(row.createdAt),
  };
}

async function presentWithBalances(store: Store, customer: Customer): Promise<ShownCustomer> {
  return present(customer, (await balancesOf(store, [customer.id])).get(customer.id));
}

export const customerRoutes: Route[] = [
  route({
    method: "post",
    path: "/api/customers",
    summary: "Create a customer",
    access: { permission: "create.customer" },
    body: details,
    status: 201,
    reply: z.object({ customer: customerSchema }),
    handle: async ({ caller, body }) => ({ customer: present(await createCustomer(caller, body)) }),
  }),
  route({
    method: "get",
    path: "/api/customers",
    summary: "List customers",
    access: { permission: "pull.customers" },
    query: z.object({
      ...paging,
      email: text().optional(),
      userId: text().optional(),
      username: text().optional(),
    }),
    reply: z.object({ customers: z.array(customerSchema), nextCursor }),
    async handle({ caller: { store }, query: { email, userId, username, ...query } }) {
      const page = await listRecords(store, customers, pageFor(query), {
        emailKey: email && emailKeyOf(email),
        userId,
        username,
      });
      const balances = await balancesOf(
        store,
        page.rows.map(({ id }) => id),
      );
      return {
        customers: page.rows.map((row) => present(row, balances.get(row.id))),
        nextCursor: cursorAfter(page),
      };
    },
  }),
  route({
    method: "get",
    path: "/api/customers/{id}",
    summary: "Read one customer",
    access: { permission: "pull.customers" },
    params: idParam("customer"),
    reply: z.object({ customer: customerSchema }),
    handle: async ({ caller: { store }, params }) => ({
      customer: await presentWithBalances(store, await findCustomer(store, params.id)),
    }),
  }),
  route({
    method: "patch",
    path: "/api/customers/{id}",
    summary: "Change a customer",
    description: "Invoices that have been issued keep the details that they were issued with.",
    access: { permission: "update.customer" },
    params: idParam("customer"),
    body: details.partial(),
    reply: z.object({ customer: customerSchema }),
    async handle({ caller: { store }, params, body }) {
      const customer = orNotFound(
        await updateRecord(store, customers, params.id, withEmailKey(body)),
        "Customer",
      );
      return { customer: await presentWithBalances(store, customer) };
    },
  }),
];
