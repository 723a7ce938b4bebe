import { z } from "zod";
import { exact } from "../../billing/core/money";
import type { Recurrence } from "../../billing/core/recurrence";
import { parseRecurrence } from "../../billing/core/recurrence";
import { Refusal } from "../../billing/core/refusal";
import type { Component, Tier, UsageModel } from "../../billing/model/catalogue";
import { cents, decimal, text } from "../fields";

const rule = z
  .string()
  .max(200)
  .meta({ examples: ["FREQ=MONTHLY"] })
  .transform((written, context): Recurrence => {
    try {
      return parseRecurrence(written);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      context.addIssue(error.message);
      return z.NEVER;
    }
  });

const unitCost = decimal(12);

const quantity = decimal(9);

function ascends(steps: Tier[]): boolean {
  return steps.every(({ upTo }, index) => {
    const last = index === steps.length - 1;
    return upTo === null ? last : !last && exact(upTo).gt(exact(steps[index - 1]?.upTo ?? 0));
  });
}

const tiers = z
  .array(
    z
      .strictObject({ up_to: quantity.nullable(), unit_cost_cents: unitCost, flat_cents: cents.optional() })
      .transform(
        (tier): Tier => ({
          upTo: tier.up_to,
          unitCents: tier.unit_cost_cents,
          flatCents: tier.flat_cents ?? 0,
        }),
      ),
  )
  .min(1)
  .max(20)
  .transform((steps, context) => {
    if (!ascends(steps)) context.addIssue("up_to must rise from tier to tier, and be null on the last");
    return steps;
  });

const fixed = z
  .strictObject({ type: z.literal("fixed"), amount_cents: cents, recurrence_rule: rule.nullish() })
  .transform(
    (written): Component => ({
      type: "fixed",
      amountCents: written.amount_cents,
      recurrence: written.recurrence_rule ?? null,
    }),
  );

const usage = z
  .strictObject({
    type: z.literal("usage"),
    meter: text(100),
    recurrence_rule: rule,
    model: z.enum(["per_unit", "graduated", "volume", "package"]).default("per_unit"),
    unit_cost_cents: unitCost.optional().describe("The cost of a unit, or of a package"),
    package_size: quantity.optional(),
    tiers: tiers.optional(),
  })
  .transform((written, context): Component => {
    const { meter, model, recurrence_rule: recurrence } = written;
    const reject = (field: string, message: string): never => {
      context.addIssue({ code: "custom", path: [field], message });
      return z.NEVER;
    };
    const need = <T>(field: string, value: T | undefined): T =>
      value ?? reject(field, `is required for the ${model} model`);
    const tiered = model === "graduated" || model === "volume";
    if (recurrence.count !== null) reject("recurrence_rule", "COUNT is for fixed instalments, not for usage");
    if (written.tiers && !tiered) reject("tiers", "needs the graduated or volume model");
    if (written.package_size && model !== "package") reject("package_size", "needs the package model");
    if (written.package_size === "0") reject("package_size", "must be more than 0");
    const pricing: UsageModel = tiered
      ? { model, tiers: need("tiers", written.tiers) }
      : model === "package"
        ? {
            model,
            packageCents: need("unit_cost_cents", written.unit_cost_cents),
            packageSize: need("package_size", written.package_size),
          }
        : { model, unitCents: need("unit_cost_cents", written.unit_cost_cents) };
    return { type: "usage", meter, recurrence, ...pricing };
  });

/** A price's components, from the wire. */
export const components: z.ZodType<Component[]> = z
  .array(z.discriminatedUnion("type", [fixed, usage]))
  .min(1)
  .max(20)
  .transform((list, context) => {
    const meters = list.flatMap((component) => (component.type === "usage" ? component.meter : []));
    if (new Set(meters).size < meters.length) context.addIssue("a meter may be priced only once");
    return list;
  });
