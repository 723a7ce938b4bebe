/**
 * Puts `around` between the Worker and the real D1, for every call from this isolate, Durable Objects included.
 * It gets the call's statements, which it may edit, and a function that sends them.
 * Returns a function that takes it out again.
 */
export function tapD1(db, around) {
  // `_send` is where workerd's D1 binding makes its one request per call, be that a statement or a batch.
  const session = Object.getPrototypeOf(db.withSession());
  const original = session._send;
  session._send = function (endpoint, query, params, ...rest) {
    const statements = Array.isArray(query)
      ? query.map((sql, index) => ({ sql, params: params[index] }))
      : [{ sql: query, params }];
    return around(statements, () => {
      const [queries, values] = [
        statements.map(({ sql }) => sql),
        statements.map((statement) => statement.params),
      ];
      return Array.isArray(query)
        ? original.call(this, endpoint, queries, values, ...rest)
        : original.call(this, endpoint, queries[0], values[0], ...rest);
    });
  };
  return () => {
    session._send = original;
  };
}

/** Adds one call's results to a count of calls and of rows read and written. */
export function addCost(cost, results) {
  cost.calls += 1;
  for (const { meta } of [results].flat()) {
    cost.read += meta?.rows_read ?? 0;
    cost.written += meta?.rows_written ?? 0;
  }
}

/** Whether the call is the control object's look at the database, which it takes every few seconds whatever is asked. */
export function isSounding(statements) {
  return statements[0].sql.includes('from "restores"');
}
