import { z } from "zod";
import { toMajor } from "../../billing/core/money";
import type { Amendment } from "../../billing/subscriptions/changes/amendment";
import { type FieldError, invalid } from "../../http/problem";
import type { Store } from "../../store/store";
import type { BackOfficeView } from "../../store/subscriptions/back-office-views";
import { type Attributes, attributesOf, linksOf } from "./attributes";
import { isLonger, tooLong } from "./fields";
import { findRelated } from "./relationships";
import { centsOf, checkedInterval, fieldError, type UpdateRequest } from "./requests";

type Sent = UpdateRequest["attributes"];

const MAX_NEW_NOTE = 255;

/** The fields whose values are not those shown. Only they count, so a document can be sent back whole. */
function changesIn<T extends object>(sent: T, shown: Record<keyof T, unknown>): Partial<T> {
  const changes: Partial<T> = {};
  for (const key in sent) if (sent[key] !== shown[key]) changes[key] = sent[key];
  return changes;
}

const withNote = z.object({ data: z.object({ attributes: z.object({ note: z.string() }) }) });

/** An update's limit on the note. It is not in the schema, since a longer note may be sent back unchanged. */
export function noteErrors(body: unknown): FieldError[] {
  const note = withNote.safeParse(body).data?.data.attributes.note ?? "";
  return isLonger(note, MAX_NEW_NOTE) ? [fieldError("note", tooLong(MAX_NEW_NOTE))] : [];
}

/** A new price takes the tax that is sent with it, and without one is taxed automatically. */
function priceChange(sent: Sent, shown: Attributes, errors: FieldError[]): Amendment {
  const { currency = shown.currency, total_price = toMajor(shown.total_price, shown.currency), tax } = sent;
  const amountCents = centsOf("total_price", total_price, currency, errors);
  const taxCents = typeof tax === "string" ? centsOf("tax", tax, currency, errors) : null;
  const samePrice = amountCents === shown.total_price && currency === shown.currency;
  if (samePrice && (taxCents ?? shown.tax) === shown.tax) return tax === null ? { fixedTaxCents: null } : {};
  return { amountCents, currency, taxInclusive: false, fixedTaxCents: taxCents };
}

function intervalChange(changed: Sent, shown: Attributes, errors: FieldError[]): Amendment {
  if (changed.interval_type === undefined && changed.interval_count === undefined) return {};
  const unit = changed.interval_type ?? shown.interval_type;
  const every = changed.interval_count ?? shown.interval_count ?? 1;
  if (unit !== null) return { interval: checkedInterval({ unit, every }, errors) };
  errors.push(fieldError("interval_type", "is required to make a one-time fee recur"));
  return {};
}

function planChange(changed: Sent, shown: Attributes): Amendment {
  if (changed.type === undefined && changed.total_cycles_due === undefined) return {};
  const { type = shown.type, total_cycles_due: cyclesDue = shown.total_cycles_due } = changed;
  const paymentPlan = type === "payment plan";
  return { instalments: paymentPlan ? cyclesDue : null, attributes: { paymentPlan, cyclesDue } };
}

/** `is_active` and `canceled_on` both speak of the cancellation. */
function activityChange(sent: Sent, changed: Sent): Amendment {
  if (changed.is_active) return { active: true };
  if (changed.canceled_on) return { active: false, canceledAt: changed.canceled_on };
  if (changed.is_active === false) return { active: false };
  if (changed.canceled_on === null) return sent.is_active === false ? {} : { canceledAt: null };
  // One that is past due, paused or pending shows false already. With a null date it is only being sent back.
  return sent.is_active === false && sent.canceled_on === undefined ? { active: false } : {};
}

/** The amendment that a request to update stands for. */
export async function amendmentFor(
  store: Store,
  request: UpdateRequest,
  view: BackOfficeView,
): Promise<Amendment> {
  const shown = attributesOf(view);
  const changed = changesIn(request.attributes, shown);
  const links = changesIn(request.relationships, linksOf(view));
  const customerId = links.user ?? undefined;
  const { plan, errors } = await findRelated(store, links, customerId ?? view.subscription.customerId);
  errors.push(...noteErrors({ data: { attributes: changed } }));
  const { attributes, ...instalments } = planChange(changed, shown);
  const amendment: Amendment = {
    ...priceChange(request.attributes, shown, errors),
    ...intervalChange(changed, shown, errors),
    ...instalments,
    ...activityChange(request.attributes, changed),
    collectLater: true,
    plan,
    customerId,
    startedAt: changed.start_date,
    paidUntil: changed.paid_until,
    cyclesPaid: changed.total_cycles_paid,
    attributes: {
      ...attributes,
      brand: changed.brand,
      note: changed.note,
      orderId: links.order,
      paymentMethodId: links.paymentMethod,
    },
  };
  if (errors.length > 0) throw invalid(errors);
  return amendment;
}
