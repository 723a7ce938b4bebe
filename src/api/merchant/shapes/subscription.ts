import { z } from "zod";
import { itemsOf } from "../../../billing/catalogue/items";
import { isoTime, timeOrNull } from "../../../billing/core/calendar";
import { formatId } from "../../../billing/core/ids";
import { type Item, STATUSES, type Terms, type Version } from "../../../billing/model/subscription";
import { couponInForce } from "../../../billing/subscriptions/coupons";
import { currentPeriod } from "../../../billing/subscriptions/periods";
import { type FeatureCatalogue, featuresOf } from "../../../billing/usage/entitlements";
import { shownTime } from "../../../http/fields";
import type { FeatureRecord } from "../../../store/catalogue/catalogue";
import type { SubscriptionView } from "../../../store/subscriptions/views";
import { presentComponents, pricingDataSchema } from "./components";

const itemSchema = z.object({
  id: z.string(),
  type: z.enum(["base", "add_on"]),
  name: z.string(),
  planId: z.string().nullable(),
  priceId: z.string().nullable(),
  quantity: z.int(),
  taxInclusive: z.boolean(),
  pricingData: pricingDataSchema,
});

const heldFeatureSchema = z
  .object({
    id: z.string(),
    featureId: z.string(),
    featureValue: z.string().nullable(),
    source: z.enum(["plan", "override", "add_on"]),
    feature: z.object({
      id: z.string(),
      slug: z.string(),
      displayName: z.string(),
      featureType: z.enum(["boolean", "number", "string"]),
    }),
  })
  .meta({ id: "SubscriptionFeature" });

const termsShape = {
  versionNumber: z.int(),
  planId: z.string().nullable(),
  effectivePriceId: z.string().nullable().describe("Null when the subscription has a custom price"),
  quantity: z.int(),
  currency: z.string(),
  couponCode: z.string().nullable(),
  fixedTaxCents: z.int().nullable(),
  ownAmount: z.boolean().describe("Whether it is a pledge, whose amount the customer may change"),
};

export const subscriptionSchema = z
  .object({
    id: z.string(),
    customerId: z.string(),
    ...termsShape,
    revision: z.int(),
    status: z.enum(STATUSES),
    startTimestamp: shownTime,
    endTimestamp: shownTime.nullable(),
    endReason: z.enum(["canceled", "completed", "unpaid", "declined", "abandoned"]).nullable(),
    currentPeriodStart: shownTime,
    currentPeriodEnd: shownTime.describe("The next renewal"),
    paidUntil: shownTime.nullable(),
    cancelAt: shownTime.nullable(),
    canceledAt: shownTime.nullable().describe("When the cancellation was asked for"),
    trialEnd: shownTime.nullable(),
    pausedAt: shownTime.nullable(),
    pausedUntil: shownTime.nullable(),
    scheduledChange: z
      .object({
        at: shownTime,
        planId: z.string().nullable(),
        priceId: z.string().nullable(),
        quantity: z.int(),
      })
      .nullable(),
    items: z.array(itemSchema.extend({ cancelAt: shownTime.nullable() })),
    paymentMethodId: z.string().nullable().describe("Null when it follows the customer's default"),
    notifyOnRenewal: z.boolean(),
    lastNotified: shownTime.nullable(),
    brand: z.string().nullable(),
    note: z.string().nullable(),
    orderId: z.string().nullable(),
    campaignId: z.string().nullable(),
    importId: z.string().nullable(),
    metadata: z.record(z.string(), z.unknown()),
    createdAt: shownTime,
    updatedAt: shownTime,
    customer: z.object({ id: z.string(), email: z.string().nullable(), name: z.string().nullable() }),
    plan: z
      .object({ id: z.string(), planName: z.string(), planDescription: z.string().nullable() })
      .nullable(),
    price: z.object({ id: z.string(), pricingData: pricingDataSchema }).nullable(),
    subscriptionFeatures: z.array(heldFeatureSchema).optional(),
  })
  .meta({ id: "Subscription" });

export const versionSchema = z
  .object({
    ...termsShape,
    items: z.array(itemSchema),
    subscriptionFeatures: z.array(heldFeatureSchema),
    reason: z.string(),
    createdBy: z.object({
      type: z.enum(["key", "staff", "customer", "system"]),
      name: z.string().nullable(),
    }),
    createdAt: shownTime,
  })
  .meta({ id: "Version" });

type Catalogue = FeatureCatalogue<FeatureRecord>;

function presentItem(item: Item, terms: Terms): z.infer<typeof itemSchema> {
  return {
    id: formatId("item", item.id),
    type: item.id === terms.base.id ? "base" : "add_on",
    name: item.name,
    planId: formatId("plan", item.planId),
    priceId: formatId("price", item.priceId),
    quantity: item.quantity,
    taxInclusive: item.taxInclusive,
    pricingData: presentComponents(item.components),
  };
}

function presentFeatures(
  subscriptionId: number,
  terms: Terms,
  catalogue: Catalogue,
): z.infer<typeof heldFeatureSchema>[] {
  return featuresOf(terms, catalogue).map(({ feature, value, source }, index) => {
    const featureId = formatId("feature", feature.id);
    return {
      id: `subfeature_${subscriptionId}${String(index).padStart(4, "0")}`,
      featureId,
      featureValue: value,
      source,
      feature: {
        id: featureId,
        slug: feature.slug,
        displayName: feature.displayName,
        featureType: feature.type,
      },
    };
  });
}

function presentTerms(
  { base, currency, coupon, fixedTaxCents, ownAmount }: Terms,
  versionNumber: number,
): z.infer<z.ZodObject<typeof termsShape>> {
  return {
    versionNumber,
    planId: formatId("plan", base.planId),
    effectivePriceId: formatId("price", base.priceId),
    quantity: base.quantity,
    currency,
    couponCode: coupon?.code ?? null,
    fixedTaxCents,
    ownAmount,
  };
}

/** A subscription in the merchant API's words. */
export function presentSubscription(
  { subscription, customer, plan, price, catalogue }: SubscriptionView,
  withFeatures: boolean,
): z.infer<typeof subscriptionSchema> {
  const { id, terms, scheduledChange: change, cancellation, pause } = subscription;
  const period = currentPeriod(subscription);
  const customerId = formatId("customer", customer.id);
  return {
    id: formatId("subscription", id),
    customerId,
    ...presentTerms({ ...terms, coupon: couponInForce(subscription) }, subscription.versionNumber),
    revision: subscription.revision,
    status: subscription.status,
    startTimestamp: isoTime(subscription.startedAt),
    endTimestamp: timeOrNull(subscription.endedAt),
    endReason: subscription.endReason,
    currentPeriodStart: isoTime(period.start),
    currentPeriodEnd: isoTime(period.end),
    paidUntil: timeOrNull(subscription.paidUntil),
    cancelAt: timeOrNull(cancellation?.at),
    canceledAt: timeOrNull(cancellation?.requestedAt),
    trialEnd: timeOrNull(subscription.trialEnd),
    pausedAt: timeOrNull(pause?.since),
    pausedUntil: timeOrNull(pause?.until),
    scheduledChange: change && {
      at: isoTime(change.at),
      planId: formatId("plan", change.base.planId),
      priceId: formatId("price", change.base.priceId),
      quantity: change.base.quantity,
    },
    items: itemsOf(terms).map((item) => ({
      ...presentItem(item, terms),
      cancelAt: timeOrNull(subscription.addOnCancellations.find(({ itemId }) => itemId === item.id)?.at),
    })),
    paymentMethodId: formatId("paymentMethod", subscription.paymentMethodId),
    notifyOnRenewal: subscription.notifyOnRenewal,
    lastNotified: timeOrNull(subscription.lastNotified),
    brand: subscription.brand,
    note: subscription.note,
    orderId: formatId("order", subscription.orderId),
    campaignId: formatId("campaign", subscription.campaignId || null),
    importId: subscription.importId,
    metadata: subscription.metadata,
    createdAt: isoTime(subscription.createdAt),
    updatedAt: isoTime(subscription.updatedAt),
    customer: { id: customerId, email: customer.email, name: customer.name },
    plan: plan && { id: formatId("plan", plan.id), planName: plan.name, planDescription: plan.description },
    price: price && { id: formatId("price", price.id), pricingData: price.pricingData },
    subscriptionFeatures: withFeatures ? presentFeatures(id, terms, catalogue) : undefined,
  };
}

/** One version of a subscription's terms. */
export function presentVersion(
  { subscriptionId, number, terms, reason, actor, createdAt }: Version,
  catalogue: Catalogue,
): z.infer<typeof versionSchema> {
  return {
    ...presentTerms(terms, number),
    items: itemsOf(terms).map((item) => presentItem(item, terms)),
    subscriptionFeatures: presentFeatures(subscriptionId, terms, catalogue),
    reason,
    createdBy: { type: actor.type, name: actor.name },
    createdAt: isoTime(createdAt),
  };
}
