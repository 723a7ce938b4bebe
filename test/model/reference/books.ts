// What the model shows of itself.

import type { Books } from "../history";
import { poolsOf, remainsOf } from "./allowances";
import { sum, toNumber, total } from "./fraction";
import { mrrOf } from "./mrr";
import type { Invoice, Subscription } from "./state";
import { presentTerms } from "./usage";

export function booksOf(s: Subscription): Books {
  const status = statusOf(s);
  return {
    status,
    endedAt: s.endedAt,
    cancelAt: s.cancelAt,
    items: s.items.map(({ product, quantity }) => ({ productId: product.id, quantity })),
    invoices: s.invoices.map(show),
    creditNotes: [...s.creditNotes],
    charges: [...s.charges],
    balanceCents: s.balanceCents,
    remaining: remainingOf(s),
    mrrCents: status === "active" || status === "past_due" ? mrrOf(s) : null,
  };
}

/** States. */
function statusOf(s: Subscription): Books["status"] {
  if (s.endedAt !== null) return "ended";
  if (s.pause !== null) return "paused";
  if (s.stage === "before_start") return "pending";
  if (s.stage === "trial") return "trialing";
  return s.invoices.some((invoice) => invoice.collection?.overdue) ? "past_due" : "active";
}

function show({ issuedAt, lines, taxes, totalCents, dueCents, status }: Invoice): Books["invoices"][number] {
  return {
    issuedAt,
    lines: lines.map(({ kind, amountCents, discountCents, start, end }) => ({
      kind,
      amountCents,
      discountCents,
      start,
      end,
    })),
    taxCents: total([...taxes.values()]),
    totalCents,
    dueCents,
    status,
  };
}

/** Allowances. While there is no access, nothing is granted. */
function remainingOf(s: Subscription): Books["remaining"] {
  const { grants } = presentTerms(s);
  const remains = (meter: string) => sum(poolsOf(grants, meter).map((pool) => remainsOf(pool, grants)));
  return Object.fromEntries(grants.map(({ pool }) => [pool.meter, toNumber(remains(pool.meter))]));
}
