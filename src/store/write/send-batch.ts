import { sql } from "drizzle-orm";
import type { Decision } from "../../billing/model/state";
import { retrying, troubleOf } from "../../trouble";
import { creditNotes, invoices } from "../schema/invoices";
import { subscriptions } from "../schema/subscriptions";
import { compile, listNamed, MERCHANT } from "../sql/statements";
import type { Store } from "../store";

/** A row that a commit returns for each document that it has numbered. */
type Numbered = D1Result<{ numberedId?: number; number: number }>;

const selectWritten = compile<{ ids: string; commitId: number }>(
  () => sql`select 1 from ${subscriptions} where id in ${listNamed("ids")} and +merchant_id = ${MERCHANT}
    and commit_id = ${sql.placeholder("commitId")} limit 1`,
);

const selectNumbers = compile<{ ids: string }>(
  () => sql`select id as numberedId, number from ${invoices} where id in ${listNamed("ids")} and +merchant_id = ${MERCHANT}
    union all select id, number from ${creditNotes} where id in ${listNamed("ids")} and +merchant_id = ${MERCHANT}`,
);

function unnumbered(decisions: Decision[]): { id: number; number?: number }[] {
  return decisions
    .flatMap(({ after, effects }) => [...after.invoices, ...effects.creditNotes])
    .filter(({ number }) => number === undefined);
}

/** The numbers that a commit gave out, or null if nothing shows that it was written. */
async function findCommit(store: Store, decisions: Decision[], commitId: number): Promise<Numbered[] | null> {
  const [written, numbers] = await store.d1.batch<Numbered["results"][number]>([
    selectWritten(store, {
      ids: JSON.stringify(decisions.map(({ after }) => after.subscription.id)),
      commitId,
    }),
    selectNumbers(store, { ids: JSON.stringify(unnumbered(decisions).map(({ id }) => id)) }),
  ]);
  return written?.results.length && numbers ? [numbers] : null;
}

/**
 * Sends a commit's batch, and puts the numbers that it gave out on the new documents. After a transient failure it is
 * sent again, which its subscriptions' revisions make safe: if the first try was written, the second is refused.
 */
export async function sendBatch(
  store: Store,
  statements: D1PreparedStatement[],
  decisions: Decision[],
  commitId: number,
): Promise<void> {
  let lost: unknown;
  const send = async (isRetry: boolean): Promise<Numbered[]> => {
    try {
      return await store.d1.batch(statements);
    } catch (error) {
      lost ??= error;
      if (!isRetry || troubleOf(error)) throw error;
      const found = await findCommit(store, decisions, commitId);
      // A later commit may have covered its tracks, so this must not pass for a conflict and be decided again.
      if (!found) throw lost;
      return found;
    }
  };
  const results = await (decisions.length > 0 ? retrying(send) : send(false));
  const numbers = new Map(
    results.flatMap((result) => result.results).map((row) => [row.numberedId, row.number]),
  );
  for (const document of unnumbered(decisions)) document.number = numbers.get(document.id);
}
