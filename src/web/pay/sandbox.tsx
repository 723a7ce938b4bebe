import { Hono } from "hono";
import { z } from "zod";
import { formatMoney } from "../../billing/core/money";
import { orNotFound } from "../../billing/core/refusal";
import { completeSandboxSession } from "../../engine/payments/sandbox";
import { SANDBOX_TOKENS } from "../../gateways/sandbox";
import { admitByToken } from "../../http/auth/guests";
import type { Authorized } from "../../http/auth/principal";
import { jsonText, parseJson, readBytes } from "../../http/body";
import type { App, RequestContext } from "../../http/context";
import { invalid, Problem } from "../../http/problem";
import { isOpen, type SandboxTransaction } from "../../store/payments/sandbox";
import { sandboxTransactions } from "../../store/schema/sandbox";
import { findRecord } from "../../store/sql/records";
import { errorPage, type Html, render } from "../layout";
import { LEADS_ELSEWHERE, PayPage } from "./shared";

const MAX_FORM = 10_000;

const CHOICES: Record<(typeof SANDBOX_TOKENS)[number], string> = {
  ok: "A card that works",
  decline: "A card that is declined",
  lost_card: "A lost card, which is never retried",
  reply_lost: "A card whose first reply to each renewal is lost",
  slow: "A debit that takes three days",
};

const choice = z.object({ token: z.enum(SANDBOX_TOKENS).default("ok") });

async function tokenIn(c: RequestContext): Promise<string> {
  const bytes = await readBytes(c, MAX_FORM);
  const sent = c.req.header("content-type")?.includes("json")
    ? parseJson(jsonText(bytes))
    : Object.fromEntries(new URLSearchParams(new TextDecoder().decode(bytes)));
  const { data } = choice.safeParse(sent);
  if (!data) throw invalid([{ field: "token", message: `must be one of ${SANDBOX_TOKENS.join(", ")}` }]);
  return data.token;
}

async function pageAt(
  c: RequestContext,
  token: string,
): Promise<{ caller: Authorized; page: SandboxTransaction; back: string }> {
  const { id, caller } = orNotFound(await admitByToken(c, "sandboxPage", token), "Payment page");
  const page = orNotFound(await findRecord(caller.store, sandboxTransactions, { id }), "Payment page");
  if (page.token === null && !isOpen(page, caller.now))
    throw new Problem(410, "page_expired", "Nothing can be paid on this page any more.");
  return { caller, page, back: orNotFound(page.returnUrl, "Payment page") };
}

function Form({ caller, page, back }: Awaited<ReturnType<typeof pageAt>>): Html {
  const action =
    page.type === "setup" ? "Save this method" : `Pay ${formatMoney(page.amountCents, page.currency)}`;
  return (
    <PayPage merchant={caller.merchant} title="Sandbox payment page">
      <p>No real money moves here. Choose how the payment method behaves.</p>
      <form method="post" class="stack">
        {SANDBOX_TOKENS.map((token) => (
          <label class="choice">
            <input type="radio" name="token" value={token} checked={token === "ok"} />
            {CHOICES[token]}
          </label>
        ))}
        <button type="submit" class="primary">
          {action}
        </button>
      </form>
      <a href={back}>Go back</a>
    </PayPage>
  );
}

/** The sandbox gateway's checkout session. One that has been used only leads back, so a second press pays nothing. */
export const sandboxPages: Hono<App> = new Hono<App>()
  .get("/sandbox/pay/:token", async (c) => {
    const found = await pageAt(c, c.req.param("token"));
    return found.page.token === null
      ? render(c, <Form {...found} />, LEADS_ELSEWHERE)
      : c.redirect(found.back);
  })
  .post("/sandbox/pay/:token", async (c) => {
    const { caller, page, back } = await pageAt(c, c.req.param("token"));
    if (page.token === null) await completeSandboxSession(caller, page, await tokenIn(c));
    return c.redirect(back, 303);
  })
  .onError(errorPage);
