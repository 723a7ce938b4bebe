import { z } from "zod";
import type { Command } from "../../../billing/commands";
import { orNotFound } from "../../../billing/core/refusal";
import { planEnd } from "../../../billing/subscriptions/periods";
import { execute } from "../../../engine/commands/execute";
import { formatDate } from "../../../i18n/dates";
import { findView } from "../../../store/subscriptions/views";
import { type Fields, Form, parseFields } from "../../forms";
import { Card, Choice, Heading } from "../../parts";
import { idIn, type Session, type View } from "../../site";
import { itemName, nameOf, outlook } from "../../wording";
import { type ConsoleScreen, pathTo } from "../screen";

const choice = z.object({ when: z.enum(["period_end", "now", "now_prorated"]) });

function cancellationIn(fields: Fields): Command {
  const { when } = parseFields(choice, fields);
  return when === "period_end" ? { type: "cancel" } : { type: "end", prorate: when === "now_prorated" };
}

async function cancelPage(session: Session): Promise<View> {
  const { subscription, customer } = orNotFound(
    await findView(session.store, idIn(session, "subscription")),
    "Subscription",
  );
  const body = (
    <div class="narrow stack">
      <Heading
        title="Cancel subscription"
        note={`${itemName(subscription.terms.base)}, for ${nameOf(customer)}`}
      />
      <Card>
        <Form session={session} action={session.c.req.path} layout="stack">
          <fieldset>
            <legend>When should it end?</legend>
            <Choice
              name="when"
              value="period_end"
              checked
              hint="Access goes on until then, and it can be revoked."
            >
              At the end of the period, {formatDate(planEnd(subscription))}
            </Choice>
            <Choice name="when" value="now_prorated" hint="Access ends at once. This cannot be revoked.">
              Now, crediting the unused time
            </Choice>
            <Choice name="when" value="now" hint="Access ends at once. This cannot be revoked.">
              Now, with no credit
            </Choice>
          </fieldset>
          <div class="row">
            <button type="submit" class="danger">
              Cancel subscription
            </button>
            <a class="button" href={pathTo("subscription", subscription.id)}>
              Keep it
            </a>
          </div>
        </Form>
      </Card>
    </div>
  );
  return { title: "Cancel subscription", body };
}

function commandScreen(action: string, said: string, command: (fields: Fields) => Command): ConsoleScreen {
  return {
    path: `/subscriptions/:id/${action}`,
    permission: "update.subscription",
    async act(session, fields) {
      const { subscription } = await execute(session, idIn(session, "subscription"), command(fields));
      return { said: `${said} ${outlook(subscription)}.`, to: pathTo("subscription", subscription.id) };
    },
  };
}

/** Cancelling, and calling off what was set for the end of the period. */
export const cancellationScreens: ConsoleScreen[] = [
  { path: "/subscriptions/:id/cancel", permission: "update.subscription", show: cancelPage },
  commandScreen("cancel", "The subscription has been cancelled.", cancellationIn),
  commandScreen("revoke", "The cancellation has been revoked.", () => ({ type: "revoke" })),
  commandScreen("withdraw-change", "The change has been withdrawn.", () => ({ type: "withdraw_change" })),
];
