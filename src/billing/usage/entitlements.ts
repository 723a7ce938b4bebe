import type { Time } from "../core/calendar";
import { type Decimal, exact } from "../core/money";
import { asOf } from "../forecast";
import type { Feature, FeatureGrant } from "../model/catalogue";
import type { Terms } from "../model/subscription";
import { givesAccess } from "../subscriptions/status";
import type { MeteredSubscription } from "./attribution";
import { remainingOf, tallyOpen } from "./tally";

/** The features of the plans in question, and those features themselves. */
export type FeatureCatalogue<F extends Feature = Feature> = {
  planFeatures: Map<number, FeatureGrant[]>;
  features: Map<number, F>;
};

/** A feature that a subscription has, and why. */
export type GrantedFeature<F extends Feature = Feature> = {
  feature: F;
  value: string | null;
  source: "plan" | "override" | "add_on";
};

export type Entitlement = {
  slug: string;
  value: string | null;
  entitled: boolean;
  source: GrantedFeature["source"] | "credits";
  /** Credits left this period, on a meter that has any. */
  remaining?: Decimal;
};

/** The plan's features, or the overrides in their place, and then the add-ons'. */
export function featuresOf<F extends Feature>(
  terms: Terms,
  { planFeatures, features }: FeatureCatalogue<F>,
): GrantedFeature<F>[] {
  const ofPlan = (planId: number | null): FeatureGrant[] => planFeatures.get(planId ?? 0) ?? [];
  const inherited = ofPlan(terms.base.planId);
  const hold = (
    { featureId, value }: FeatureGrant,
    source: GrantedFeature["source"],
  ): GrantedFeature<F>[] => {
    const feature = features.get(featureId);
    const planValue =
      source === "override" ? inherited.find((grant) => grant.featureId === featureId)?.value : null;
    return feature ? [{ feature, value: value ?? planValue ?? feature.defaultValue, source }] : [];
  };
  return [
    ...(terms.featureOverrides ?? inherited).flatMap((grant) =>
      hold(grant, terms.featureOverrides ? "override" : "plan"),
    ),
    ...terms.addOns.flatMap(({ planId }) => ofPlan(planId).flatMap((grant) => hold(grant, "add_on"))),
  ];
}

function isOn({ feature, value }: GrantedFeature): boolean {
  return feature.type !== "boolean" || value !== "false";
}

/** Where two sources give a feature, the more generous wins; for text, the later one. */
function better(a: GrantedFeature, b: GrantedFeature): GrantedFeature {
  if (a.feature.type === "boolean") return isOn(a) ? a : b;
  if (a.feature.type === "number") return Number(b.value) > Number(a.value) ? b : a;
  return b;
}

/** What a customer with these subscriptions may use at `now`. */
export function entitlementsOf(
  states: MeteredSubscription[],
  catalogue: FeatureCatalogue,
  now: Time,
): Entitlement[] {
  const held = new Map<string, GrantedFeature>();
  const meters = new Map<string, { remaining: Decimal | null; billed: boolean }>();
  for (const state of states) {
    const behind = state.dueAt !== null && state.dueAt <= now;
    const { subscription, usage } = behind ? asOf(state.subscription, state.usage, now) : state;
    if (!givesAccess(subscription)) continue;
    for (const next of featuresOf(subscription.terms, catalogue)) {
      const earlier = held.get(next.feature.slug);
      held.set(next.feature.slug, earlier ? better(earlier, next) : next);
    }
    for (const window of subscription.meters.filter(({ dormant }) => !dormant)) {
      const { remaining = null, billed = false } = meters.get(window.meter) ?? {};
      const grants = window.pools.some(({ idle }) => !idle);
      meters.set(window.meter, {
        remaining: grants
          ? remainingOf(tallyOpen(window, usage))
              .add(exact(remaining ?? 0))
              .toString()
          : remaining,
        billed: billed || window.cycle !== null,
      });
    }
  }
  const credited = [...meters].filter(([, { remaining }]) => remaining !== null).map(([meter]) => meter);
  return [...new Set([...held.keys(), ...credited])].map((slug) => {
    const feature = held.get(slug);
    const { remaining = null, billed = false } = meters.get(slug) ?? {};
    const entitled = (!feature || isOn(feature)) && (remaining !== "0" || billed);
    return {
      slug,
      value: feature?.value ?? null,
      entitled,
      source: feature?.source ?? "credits",
      remaining: remaining ?? undefined,
    };
  });
}
