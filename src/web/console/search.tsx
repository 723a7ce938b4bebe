import { z } from "zod";
import { text } from "../../engine/fields";
import { can } from "../../engine/merchants/permissions";
import { requirePermission } from "../../http/auth/access";
import { searchCustomers, searchSubscriptions } from "../../store/customers/search";
import { parseFields } from "../forms";
import { Card, Heading } from "../parts";
import type { ConsoleScreen } from "./screen";
import { CustomerTable, SubscriptionTable } from "./tables";

const LIMIT = 25;

const query = z.object({ q: text().optional() });

/** One search for both. Each half needs its own permission. */
export const searchScreen: ConsoleScreen = {
  path: "/search",
  permission: null,
  async show(session) {
    const { c, store } = session;
    if (!can(session, "pull.subscriptions")) requirePermission(session, "pull.customers");
    const { q } = parseFields(query, c.req.query());
    const customers = q ? await searchCustomers(store, q, LIMIT) : [];
    const owners = customers.map(({ id }) => id);
    const views =
      q && can(session, "pull.subscriptions") ? await searchSubscriptions(store, q, owners, LIMIT) : [];
    const more = <small>These are the first {LIMIT}. Type more to narrow them down.</small>;
    const body = (
      <>
        <Heading
          title={q ? `Results for “${q}”` : "Search"}
          note="Search matches the start of a name or an email, or a whole id, user id or username."
        />
        {can(session, "pull.customers") && (
          <Card title="Customers" aside={customers.length === LIMIT && more}>
            <CustomerTable rows={customers} empty="No customer matches." />
          </Card>
        )}
        {can(session, "pull.subscriptions") && (
          <Card title="Subscriptions" aside={views.length === LIMIT && more}>
            <SubscriptionTable rows={views} empty="No subscription matches." />
          </Card>
        )}
      </>
    );
    return { title: "Search", body };
  },
};
