import { DurableObject } from "cloudflare:workers";
import { AsyncLocalStorage } from "node:async_hooks";
import { tapD1 } from "../support/d1-tap";
import { simulate } from "./simulate";

export * from "../../src";

async function answer(env, { statements, ...options }) {
  return statements ? env.DB.batch(statements.map((sql) => env.DB.prepare(sql))) : simulate(env, options);
}

const atHome = new AsyncLocalStorage();

/**
 * A local D1 is a Durable Object's SQLite behind two HTTP hops, and the hops take most of a step's time.
 * This is the same SQLite without them, for long runs. A seed gives the same digest on either.
 */
export class Shortcut extends DurableObject {
  async answer(question) {
    const { DB, SHORTCUT } = this.env;
    const untap = tapD1(DB, async (statements) => {
      const batch = JSON.stringify(statements);
      return JSON.parse(
        atHome.getStore() ? this.query(batch) : await SHORTCUT.getByName("only").query(batch),
      );
    });
    return atHome.run(true, () => answer(this.env, question)).finally(untap);
  }

  query(batch) {
    const { storage } = this.ctx;
    const run = ({ sql, params }) => {
      const cursor = storage.sql.exec(sql, ...params);
      return { success: true, meta: {}, results: { columns: cursor.columnNames, rows: [...cursor.raw()] } };
    };
    try {
      return JSON.stringify(storage.transactionSync(() => JSON.parse(batch).map(run)));
    } catch ({ message }) {
      return JSON.stringify([{ success: false, error: message }]);
    }
  }
}

/** The Worker that `npm run simulate` starts. Each request runs one seed, or some SQL. */
export default {
  async fetch(request, env) {
    const { shortcut, ...question } = await request.json();
    return Response.json(
      await (shortcut ? env.SHORTCUT.getByName("only").answer(question) : answer(env, question)),
    );
  },
};
