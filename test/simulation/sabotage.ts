/** Lets a commit through whatever revision it was decided on. */
function withoutFence(statements, send) {
  for (const statement of statements)
    statement.sql = statement.sql.replace("revision + 1, null)", "revision + 1, revision + 1)");
  return send();
}

/** Sends each resend of a charge under a key of its own, and hands its answer back as the payment's. */
function withFreshKeys() {
  const sent = new Set();
  let nextKey = 2 ** 40;
  return async (statements, send) => {
    const [{ sql, params }] = statements;
    if (!sql.startsWith('insert into "sandbox_transfers"')) return send();
    const index = params.findIndex((value) => typeof value === "string");
    const transfers = JSON.parse(params[index]);
    const idsByKey = new Map();
    for (const transfer of transfers.filter(([, type]) => type === "charge")) {
      const [id] = transfer;
      if (sent.has(id)) transfer[0] = nextKey++;
      idsByKey.set(transfer[0], id);
      sent.add(id);
    }
    statements[0].params = params.with(index, JSON.stringify(transfers));
    const results = await send();
    for (const row of results[0].results.rows) row[0] = idsByKey.get(row[0]) ?? row[0];
    return results;
  };
}

/** Ways to break the engine on purpose, each of which makes a tap for D1. The simulation has to catch them. */
export const SABOTAGE = { fence: () => withoutFence, key: withFreshKeys };
