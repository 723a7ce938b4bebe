import { z } from "zod";
import { formatRecurrence } from "../../../billing/core/recurrence";
import type { Component } from "../../../billing/model/catalogue";

const shownDecimal = z.union([z.number(), z.string()]);

export const pricingDataSchema = z
  .object({
    components: z.array(
      z.looseObject({
        type: z.enum(["fixed", "usage"]).optional(),
        amount_cents: z.int().optional(),
        recurrence_rule: z.string().nullish(),
        meter: z.string().optional(),
        model: z.string().optional(),
        unit_cost_cents: shownDecimal.optional(),
        package_size: shownDecimal.optional(),
        tiers: z
          .array(
            z.object({
              up_to: shownDecimal.nullable(),
              unit_cost_cents: shownDecimal,
              flat_cents: z.int().optional(),
            }),
          )
          .optional(),
      }),
    ),
  })
  .meta({ id: "PricingData" });

/** An item's components for the wire. A catalogue price is shown as it was written instead. */
export function presentComponents(list: Component[]): z.infer<typeof pricingDataSchema> {
  return {
    components: list.map((component) => {
      const recurrence_rule = component.recurrence ? formatRecurrence(component.recurrence) : undefined;
      if (component.type === "fixed")
        return { type: "fixed", amount_cents: component.amountCents, recurrence_rule };
      const shared = {
        type: "usage",
        meter: component.meter,
        recurrence_rule,
        model: component.model,
      } as const;
      if (component.model === "per_unit") return { ...shared, unit_cost_cents: Number(component.unitCents) };
      if (component.model === "package")
        return {
          ...shared,
          unit_cost_cents: Number(component.packageCents),
          package_size: Number(component.packageSize),
        };
      return {
        ...shared,
        tiers: component.tiers.map((tier) => ({
          up_to: tier.upTo === null ? null : Number(tier.upTo),
          unit_cost_cents: Number(tier.unitCents),
          flat_cents: tier.flatCents,
        })),
      };
    }),
  };
}
