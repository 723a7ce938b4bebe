import { z } from "zod";
import { itemsOf } from "../../../billing/catalogue/items";
import { formatId } from "../../../billing/core/ids";
import { orNotFound } from "../../../billing/core/refusal";
import { STATUSES, type Subscription } from "../../../billing/model/subscription";
import { couponInForce } from "../../../billing/subscriptions/coupons";
import { currentPeriod } from "../../../billing/subscriptions/periods";
import { upcoming } from "../../../engine/commands/execute";
import { idOf } from "../../../engine/fields";
import { can } from "../../../engine/merchants/permissions";
import { formatDate } from "../../../i18n/dates";
import { findView, listViews, type SubscriptionView } from "../../../store/subscriptions/views";
import { ActionButton, parseFields } from "../../forms";
import type { Html } from "../../layout";
import { Card, Facts, Heading, Lines, Pager } from "../../parts";
import { idIn, pageIn, type Session, type View } from "../../site";
import { itemName, itemPricing, methodName, nameOf, offer, outlook } from "../../wording";
import { ExportLink } from "../exports";
import { type ConsoleScreen, pathTo } from "../screen";
import { Link, mrrOf, StatusTabs, SubscriptionTable } from "../tables";
import { timelineOf } from "./timeline";

const filters = z.object({ status: z.enum(STATUSES).optional(), customerId: idOf("customer").optional() });

type Props = { session: Session; subscription: Subscription };

/** What is set to happen at the end of the period, each with the way to call it off. */
function Scheduled({ session, subscription: { id, cancellation, scheduledChange } }: Props): Html {
  const undo = (action: string, label: string): Html | false =>
    can(session, "update.subscription") && (
      <ActionButton session={session} action={`${pathTo("subscription", id)}/${action}`} look="small">
        {label}
      </ActionButton>
    );
  return (
    <>
      {cancellation && (
        <div class="notice warn spread">
          {`Cancelled by ${cancellation.byCustomer ? "the customer" : "staff"} on ${formatDate(cancellation.requestedAt)}. It ends on ${formatDate(cancellation.at)}.`}
          {undo("revoke", "Revoke cancellation")}
        </div>
      )}
      {scheduledChange && (
        <div class="notice spread">
          {`Changes to ${itemName(scheduledChange.base)} on ${formatDate(scheduledChange.at)}.`}
          {undo("withdraw-change", "Withdraw change")}
        </div>
      )}
    </>
  );
}

function Terms({ subscription }: Pick<Props, "subscription">): Html {
  const { terms, addOnCancellations } = subscription;
  const coupon = couponInForce(subscription);
  return (
    <ul class="items">
      {itemsOf(terms).map((item) => {
        const ending = addOnCancellations.find(({ itemId }) => itemId === item.id);
        return (
          <li>
            <strong>{itemName(item)}</strong>{" "}
            {ending && <span class="badge warn">Ends {formatDate(ending.at)}</span>}
            <small>{itemPricing(item, terms.currency)}</small>
          </li>
        );
      })}
      {coupon && (
        <li>
          <strong>Coupon {coupon.code}</strong>
          <small>{offer(coupon)}</small>
        </li>
      )}
    </ul>
  );
}

function Details({ view }: { view: SubscriptionView }): Html {
  const { id, startedAt, paidUntil, deletedAt, status, importId, brand, note } = view.subscription;
  const { start, end } = currentPeriod(view.subscription);
  return (
    <Facts
      of={{
        Id: <code>{formatId("subscription", id)}</code>,
        MRR: mrrOf(view),
        Started: formatDate(startedAt),
        Period: status !== "ended" && end > start && `${formatDate(start)} to ${formatDate(end)}`,
        "Paid until": paidUntil && formatDate(paidUntil),
        Method: view.method ? methodName(view.method) : "None",
        "Imported as": importId,
        Brand: brand,
        Note: note,
        Deleted: deletedAt && formatDate(deletedAt),
      }}
    />
  );
}

async function subscriptionPage(session: Session): Promise<View> {
  // A deleted subscription keeps its history, and its invoices still lead here.
  const view = orNotFound(
    await findView(session.store, idIn(session, "subscription"), { deleted: true }),
    "Subscription",
  );
  const { subscription, customer } = view;
  const running = subscription.status !== "ended";
  const [timeline, next] = await Promise.all([
    timelineOf(session, subscription.id),
    running && can(session, "pull.invoices") && upcoming(session, subscription.id),
  ]);
  const title = itemName(subscription.terms.base);
  const path = pathTo("subscription", subscription.id);
  const owner = (
    <Link session={session} to="customer" id={customer.id}>
      {nameOf(customer)}
    </Link>
  );
  const body = (
    <>
      <Heading title={title} status={subscription.status} note={[owner, ` · ${outlook(subscription)}`]}>
        {running && can(session, "update.subscription") && (
          <>
            <a class="button" href={`${path}/change`}>
              Change plan
            </a>
            <a class="button" href={`${path}/cancel`}>
              Cancel
            </a>
          </>
        )}
      </Heading>
      {running && <Scheduled session={session} subscription={subscription} />}
      <div class="columns">
        {timeline}
        <div class="stack">
          <Card title="Terms">
            <Terms subscription={subscription} />
            <Details view={view} />
          </Card>
          {next && (
            <Card title="Next invoice" aside={<small>{formatDate(next.issuedAt)}</small>}>
              <Lines of={next} />
            </Card>
          )}
        </div>
      </div>
    </>
  );
  return { title, body };
}

/** The list of subscriptions, and a subscription's page. */
export const subscriptionScreens: ConsoleScreen[] = [
  {
    path: "/subscriptions",
    permission: "pull.subscriptions",
    async show(session) {
      const filter = parseFields(filters, session.c.req.query());
      const { rows, next } = await listViews(session.store, pageIn(session), filter);
      const body = (
        <>
          <Heading title="Subscriptions">
            <ExportLink of="subscriptions" />
          </Heading>
          {filter.customerId === undefined && <StatusTabs session={session} statuses={STATUSES} />}
          <Card>
            <SubscriptionTable rows={rows} empty="No subscriptions here." />
          </Card>
          <Pager session={session} next={next} />
        </>
      );
      return { title: "Subscriptions", body };
    },
  },
  { path: "/subscriptions/:id", permission: "pull.subscriptions", show: subscriptionPage },
];
