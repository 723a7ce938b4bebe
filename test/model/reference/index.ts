// A reference model of docs/billing.md. It is written from that page alone, and shares no code with the engine.
//
//   Foundations   fraction, calendar, state, prices, items
//   Money         tax, coupons, funds, documents, credit-notes, collection, mrr
//   Fees          fee-lines, proration, renewal-invoice
//   Usage         events, usage, usage-lines, allowances
//   Life cycle    signup, clock, renewal, changes, new-period, pausing, cancelling, revoking, ending, write-off
//
// Throughout, `s` is the subscription and `at` is when something takes effect. After downtime that is before `s.now`.

import type { Biller, Signup, Step } from "../history";
import { booksOf } from "./books";
import { cancel, cancelAddOn, end } from "./cancelling";
import { addAddOn, changePlan } from "./changes";
import { catchUp, doWhatIsDue } from "./clock";
import { applied } from "./coupons";
import { credit, refund, voidInvoice } from "./credit-notes";
import { recordUsage } from "./events";
import { addOnsOf } from "./items";
import { pause, unpause } from "./pausing";
import { revoke, revokeAddOn } from "./revoking";
import { subscribe } from "./signup";
import type { Subscription } from "./state";
import { ratesOf } from "./tax";

export function referenceBiller(signup: Signup): Biller {
  const s = subscribe(signup);
  return { apply: (step) => apply(s, step), books: () => booksOf(s) };
}

/** States: these requests do not first do all that is due. */
const COME_FIRST = ["cancel", "end", "refund", "credit", "void"];

function apply(s: Subscription, step: Step): boolean {
  switch (step.type) {
    case "advance":
      catchUp(s);
      doWhatIsDue(s, Math.max(s.now, step.to));
      return true;
    case "sleep":
      s.now = Math.max(s.now, step.to);
      return true;
    case "card":
      if (s.card !== "none") s.card = step.works ? "works" : "declined";
      return true;
    case "tax":
      s.taxRates = ratesOf(step.rates);
      return true;
    case "use":
      return recordUsage(s, step.meter, step.units, step.timestamp);
    default: {
      if (!COME_FIRST.includes(step.type)) doWhatIsDue(s, s.now);
      const accepted = request(s, step);
      // A request can make something due, such as completion once the last invoice is settled.
      if (accepted) doWhatIsDue(s, s.now);
      return accepted;
    }
  }
}

type Request = Exclude<Step, { type: "advance" | "sleep" | "card" | "tax" | "use" }>;

function request(s: Subscription, step: Request): boolean {
  const addOn = "addOn" in step ? addOnsOf(s)[step.addOn] : undefined;
  const invoice = "invoice" in step ? s.invoices[step.invoice] : undefined;
  switch (step.type) {
    case "change":
      return changePlan(s, step);
    case "add":
      return addAddOn(s, step.product, step.quantity);
    case "cancel_add_on":
      return addOn !== undefined && cancelAddOn(s, addOn, step.when);
    case "revoke_add_on":
      return addOn !== undefined && revokeAddOn(s, addOn);
    case "cancel":
      return cancel(s);
    case "revoke":
      return revoke(s);
    case "end":
      return end(s, step.prorate);
    case "pause":
      return pause(s, step.until);
    case "unpause":
      return unpause(s, s.now);
    case "coupon":
      if (s.endedAt !== null) return false;
      s.coupon = applied(step.coupon);
      return true;
    case "refund":
      return invoice !== undefined && refund(s, invoice, step.cents);
    case "credit":
      return invoice !== undefined && credit(s, invoice, step.cents);
    case "void":
      return invoice !== undefined && voidInvoice(s, invoice);
  }
}
