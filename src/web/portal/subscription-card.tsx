import { formatId } from "../../billing/core/ids";
import type { Invoice } from "../../billing/model/invoice";
import type { Item, Subscription } from "../../billing/model/subscription";
import { couponInForce } from "../../billing/subscriptions/coupons";
import { owesInstalments } from "../../billing/subscriptions/recurring-charges";
import type { PlanPrice } from "../../engine/catalogue/prices";
import { formatDate } from "../../i18n/dates";
import { formatAmount } from "../../i18n/numbers";
import type { SubscriptionView } from "../../store/subscriptions/views";
import { ActionButton } from "../forms";
import type { Html } from "../layout";
import { Badge, Card, Lines } from "../parts";
import { itemName, itemPricing, methodName, offer, outlook, pricing } from "../wording";
import { addOnsFor } from "./add-ons";
import type { PortalSession } from "./session";

type Props = { session: PortalSession; subscription: Subscription };

function pathOf({ id }: Subscription): string {
  return `/portal/subscriptions/${formatId("subscription", id)}`;
}

function AddOn({ session, subscription, item }: Props & { item: Item }): Html {
  const ending = subscription.addOnCancellations.find(({ itemId }) => itemId === item.id);
  const inInstalments = subscription.fees.some((fee) => fee.itemId === item.id && owesInstalments(fee));
  const [verb, action] = ending ? ["Keep", "revoke"] : ["Cancel", "cancel"];
  return (
    <li class="spread">
      <div>
        {itemName(item)} {ending && <span class="badge warn">Ends {formatDate(ending.at)}</span>}
        <small>{itemPricing(item, subscription.terms.currency)}</small>
      </div>
      {(ending ? ending.byCustomer : !inInstalments) && (
        <ActionButton
          session={session}
          action={`${pathOf(subscription)}/items/${formatId("item", item.id)}/${action}`}
          look="small"
          label={`${verb} ${item.name}`}
        >
          {verb}
        </ActionButton>
      )}
    </li>
  );
}

function AddOns({ session, subscription, offered }: Props & { offered: PlanPrice[] }): Html | null {
  const available = addOnsFor(subscription, offered);
  if (subscription.terms.addOns.length + available.length === 0) return null;
  return (
    <div>
      <h3>Add-ons</h3>
      <ul class="items">
        {subscription.terms.addOns.map((item) => (
          <AddOn session={session} subscription={subscription} item={item} />
        ))}
        {available.map(({ plan, price }) => (
          <li class="spread">
            <div>
              {plan.name}
              <small>{pricing(price, price.currency)}</small>
            </div>
            <a
              class="button small"
              href={`${pathOf(subscription)}/add-ons/${formatId("price", price.id)}`}
              aria-label={`Add ${plan.name}`}
            >
              Add
            </a>
          </li>
        ))}
      </ul>
    </div>
  );
}

/** Only what the rules would let this customer do is offered. */
function Ending({ session, subscription }: Props): Html | null {
  const { cancellation, fees } = subscription;
  if (!cancellation && fees.some(owesInstalments)) return <small>Instalments cannot be cancelled.</small>;
  if (!cancellation) {
    return (
      <div class="row">
        <a class="button" href={`${pathOf(subscription)}/cancel`}>
          Cancel subscription
        </a>
      </div>
    );
  }
  return (
    <div class="notice warn spread">
      This subscription ends on {formatDate(cancellation.at)}.
      {cancellation.byCustomer && (
        <ActionButton session={session} action={`${pathOf(subscription)}/revoke`} look="primary">
          Keep my subscription
        </ActionButton>
      )}
    </div>
  );
}

/** One subscription: what it holds, what it will cost next, and what the customer can do about it. */
export function SubscriptionCard(props: {
  session: PortalSession;
  view: SubscriptionView;
  next: Invoice | null;
  offered: PlanPrice[];
}): Html {
  const { session, view, next, offered } = props;
  const { subscription, method } = view;
  const { id, status, terms, scheduledChange, paymentMethodId } = subscription;
  const coupon = couponInForce(subscription);
  const head = { title: itemName(terms.base), aside: <Badge status={status} /> };
  if (status === "ended") {
    return (
      <Card {...head}>
        <p class="muted">{outlook(subscription)}</p>
      </Card>
    );
  }
  return (
    <Card {...head}>
      <p class="muted">
        {[itemPricing(terms.base, terms.currency), coupon && offer(coupon), outlook(subscription)]
          .filter(Boolean)
          .join(" · ")}
      </p>
      {next && (
        <details class="next">
          <summary>
            Next charge: <strong>{formatAmount(next.amountDueCents, next.currency)}</strong>{" "}
            <span class="whole">on {formatDate(next.issuedAt)}</span>
          </summary>
          <Lines of={next} />
        </details>
      )}
      {scheduledChange && (
        <p class="notice">{`Changes to ${itemName(scheduledChange.base)} on ${formatDate(scheduledChange.at)}.`}</p>
      )}
      <AddOns session={session} subscription={subscription} offered={offered} />
      {method?.id === paymentMethodId && (
        <div class="spread">
          <p>Paid with {methodName(method)}</p>
          <ActionButton
            session={session}
            action="/portal/payment-method"
            values={{ subscriptionId: formatId("subscription", id) }}
            look="small"
          >
            Change its method
          </ActionButton>
        </div>
      )}
      <Ending session={session} subscription={subscription} />
    </Card>
  );
}
