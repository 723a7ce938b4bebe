import { z } from "zod";
import type { Command } from "../../../billing/commands";
import { isoTime } from "../../../billing/core/calendar";
import { formatId } from "../../../billing/core/ids";
import { orNotFound } from "../../../billing/core/refusal";
import type { Subscription } from "../../../billing/model/subscription";
import { planEnd } from "../../../billing/subscriptions/periods";
import { findPricesOnSale } from "../../../engine/catalogue/prices";
import { execute, preview } from "../../../engine/commands/execute";
import { idOf, time } from "../../../engine/fields";
import { can } from "../../../engine/merchants/permissions";
import { wholeNumber } from "../../../http/fields";
import { problemOf } from "../../../http/problem";
import { formatDate } from "../../../i18n/dates";
import { plans, prices } from "../../../store/schema/catalogue";
import { findRecords, listRecords } from "../../../store/sql/records";
import { findView } from "../../../store/subscriptions/views";
import { chargeOutcome } from "../../charges";
import { type Fields, Form, parseFields } from "../../forms";
import type { Html } from "../../layout";
import { Card, Choice, Heading, PreviewOf } from "../../parts";
import { idIn, type Session, type View } from "../../site";
import { itemName, pricing } from "../../wording";
import { type ConsoleScreen, pathTo } from "../screen";

const MAX_PRICES = 500;

const change = z.object({
  priceId: idOf("price").optional(),
  quantity: wholeNumber(1, 1_000_000_000),
  when: z.enum(["now", "period_end"]),
  prorationDate: time.optional(),
});

async function commandFor(session: Session, fields: Fields): Promise<Extract<Command, { type: "change" }>> {
  const { priceId, ...asked } = parseFields(change, fields);
  const [to = null] = await findPricesOnSale(
    session,
    priceId === undefined ? [] : [{ priceId, field: "priceId" }],
  );
  return { type: "change", to, ...asked };
}

/** The other prices that are on sale in the subscription's currency. */
async function optionsFor(
  session: Session,
  { terms }: Subscription,
): Promise<{ id: string; label: string }[]> {
  if (!can(session, "pull.prices")) return [];
  const { currency, base } = terms;
  const newest = { limit: MAX_PRICES, newestFirst: true };
  const { rows } = await listRecords(session.store, prices, newest, { currency, archivedAt: null });
  const planIds = rows.map(({ planId }) => planId);
  const plansById = await findRecords(session.store, plans, planIds);
  return rows
    .sort((a, b) => a.planId - b.planId || a.id - b.id)
    .flatMap((price) => {
      const plan = plansById.get(price.planId);
      if (plan?.archivedAt !== null || price.id === base.priceId) return [];
      return { id: formatId("price", price.id), label: `${plan.name}: ${pricing(price, currency)}` };
    });
}

/** What the change would cost, and the button that makes exactly that change. */
async function previewFor(session: Session, { id, terms }: Subscription, fields: Fields): Promise<Html> {
  try {
    const command = await commandFor(session, fields);
    const { priceId = "", quantity = "" } = fields;
    const name = itemName({ name: command.to?.plan.name ?? terms.base.name, quantity: Number(quantity) });
    const previewed = await preview(session, id, command);
    return (
      <Form
        session={session}
        action={session.c.req.path}
        values={{ priceId, quantity, when: command.when, prorationDate: isoTime(previewed.prorationDate) }}
        layout="stack"
      >
        <PreviewOf preview={previewed} />
        <button type="submit" class="primary">
          Change to {name}
        </button>
      </Form>
    );
  } catch (error) {
    const problem = problemOf(error);
    if (!problem) throw error;
    return (
      <p class="notice bad" role="alert">
        {problem.message}
      </p>
    );
  }
}

async function changePage(session: Session): Promise<View> {
  const { subscription } = orNotFound(
    await findView(session.store, idIn(session, "subscription")),
    "Subscription",
  );
  const { base, currency } = subscription.terms;
  const asked = session.c.req.query();
  const later = asked.when === "period_end";
  const options = await optionsFor(session, subscription);
  const back = <a href={pathTo("subscription", subscription.id)}>Back to {itemName(base)}</a>;
  const body = (
    <>
      <Heading title="Change plan" note={back} />
      <div class="columns even">
        <form class="card stack">
          <label>
            Plan
            <select name="priceId">
              <option value="">{`${base.name}: ${pricing(base, currency)} (current)`}</option>
              {options.map(({ id, label }) => (
                <option value={id} selected={id === asked.priceId}>
                  {label}
                </option>
              ))}
            </select>
          </label>
          <label>
            Quantity
            <input type="number" name="quantity" min="1" required value={asked.quantity ?? base.quantity} />
          </label>
          <fieldset>
            <legend>When</legend>
            <Choice name="when" value="now" checked={!later} hint="The rest of this period is prorated.">
              Now
            </Choice>
            <Choice name="when" value="period_end" checked={later} hint="Nothing is prorated.">
              At the end of the period, {formatDate(planEnd(subscription))}
            </Choice>
          </fieldset>
          <button type="submit">Preview</button>
        </form>
        <Card title="Preview">
          {asked.when ? (
            await previewFor(session, subscription, asked)
          ) : (
            <p class="muted">Preview a change to see what it costs. Nothing happens until you confirm it.</p>
          )}
        </Card>
      </div>
    </>
  );
  return { title: "Change plan", body };
}

/** Choosing a change of plan, seeing what it costs, and making it. */
export const changePlanScreens: ConsoleScreen[] = [
  { path: "/subscriptions/:id/change", permission: "update.subscription", show: changePage },
  {
    path: "/subscriptions/:id/change",
    permission: "update.subscription",
    async act(session, fields) {
      const id = idIn(session, "subscription");
      const command = await commandFor(session, fields);
      const said = command.when === "now" ? "The plan has been changed." : "The change has been scheduled.";
      return { ...chargeOutcome(await execute(session, id, command), said), to: pathTo("subscription", id) };
    },
  },
];
