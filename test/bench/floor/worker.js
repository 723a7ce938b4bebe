// The floor: what the platform costs with no logic on top. Perennial's figures are given as shares of these.
import { DurableObject } from "cloudflare:workers";

const PAGE_SIZE = 200;

export class Writer extends DurableObject {
  async write(id) {
    await this.env.DB.prepare("update subscriptions set revision = revision + 1 where id = ?").bind(id).run();
  }
}

/** A renewal's three steps, 19 rows in all, with one statement per table for each page. */
async function renewAll(db, period) {
  let [renewed, written] = [0, 0];
  for (;;) {
    const due = await db
      .prepare("select * from subscriptions where due_at <= ? order by due_at limit ?")
      .bind(period, PAGE_SIZE)
      .all();
    if (due.results.length === 0) return { renewed, written };
    const page = JSON.stringify(due.results.map(({ id }) => id));
    const key = "value + ?2 * 1000000";
    const steps = [
      [
        "update subscriptions set revision = revision + 1, due_at = ?2 + 1 where id in (select value from json_each(?1))",
        `insert into invoices select ${key}, value, ?2, 1000, 'open' from json_each(?1)`,
        `insert into lines select null, ${key}, 1000 from json_each(?1)`,
        `insert into payments select ${key}, ${key}, 1000, 'pending' from json_each(?1)`,
        "insert into events select null, value, 'invoice.issued' from json_each(?1) where ?2",
      ],
      [`insert into charges select ${key}, 1000 from json_each(?1)`],
      [
        `update invoices set status = 'paid' where id in (select ${key} from json_each(?1))`,
        `update payments set status = 'succeeded' where id in (select ${key} from json_each(?1))`,
        "insert into events select null, value, 'invoice.paid' from json_each(?1) where ?2",
      ],
    ];
    for (const step of steps) {
      const results = await db.batch(step.map((sql) => db.prepare(sql).bind(page, period)));
      written += results.reduce((rows, { meta }) => rows + meta.rows_written, 0);
    }
    renewed += due.results.length;
  }
}

const SEED = `with recursive n(id) as (select 1 union all select id + 1 from n where id < ?)
  insert into subscriptions select id, 0, 1 from n`;

export default {
  async fetch(request, env) {
    const [, action, argument] = new URL(request.url).pathname.split("/");
    const number = Number(argument);
    if (action === "read")
      return Response.json(
        await env.DB.prepare("select * from subscriptions where id = ?").bind(number).first(),
      );
    if (action === "renew") return Response.json(await renewAll(env.DB, number));
    if (action === "write") await env.WRITERS.getByName(argument).write(number);
    if (action === "seed") await env.DB.prepare(SEED).bind(number).run();
    return Response.json({ ok: true });
  },
};
