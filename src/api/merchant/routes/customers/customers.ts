import { z } from "zod";
import { isoTime } from "../../../../billing/core/calendar";
import { formatId } from "../../../../billing/core/ids";
import {
  createCustomer,
  customerInput,
  findCustomer,
  updateCustomer,
} from "../../../../engine/customers/customers";
import { text } from "../../../../engine/fields";
import { shownTime } from "../../../../http/fields";
import { type Route, route } from "../../../../http/routing/route";
import { balancesOf, type Customer, emailKeyOf } from "../../../../store/customers/customers";
import { customers } from "../../../../store/schema/customers";
import { listRecords } from "../../../../store/sql/records";
import type { Store } from "../../../../store/store";
import { cursorAfter, idParam, nextCursor, pageFor, paging } from "../../resource";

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
    carriedForward: z
      .record(z.string(), z.int())
      .describe(
        "Too small for a provider to take, and owed on the next invoice. In minor units, by currency",
      ),
    createdAt: shownTime,
  })
  .meta({ id: "Customer" });

type ShownCustomer = z.infer<typeof customerSchema>;

function present(
  { merchantId: _merchantId, emailKey: _emailKey, carried, ...row }: Customer,
  balances: Record<string, number> = {},
): ShownCustomer {
  return {
    ...row,
    id: formatId("customer", row.id),
    metadata: row.metadata ?? {},
    balances,
    carriedForward: carried ?? {},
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
    body: customerInput,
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
    body: customerInput.partial(),
    reply: z.object({ customer: customerSchema }),
    handle: async ({ caller, params, body }) => ({
      customer: await presentWithBalances(caller.store, await updateCustomer(caller, params.id, body)),
    }),
  }),
];
