import { env } from "cloudflare:workers";
import { forgetControls } from "../../src/engine/operations/controls";
import { call } from "./shop";

const all = async (sql) => (await env.DB.prepare(sql).all()).results;

/** Copies the whole database. The function that it returns puts the copy back, as Time Travel does. */
export async function restorePoint() {
  const tables = await all(
    "select name from sqlite_master where type = 'table' and name not like '\\_cf%' escape '\\' and name <> 'sqlite_stat1' order by name = 'sqlite_sequence'",
  );
  const triggers = await all("select name, sql from sqlite_master where type = 'trigger'");
  const statements = [
    "pragma defer_foreign_keys = on",
    ...triggers.map(({ name }) => `drop trigger ${name}`),
  ].map((sql) => env.DB.prepare(sql));
  for (const { name } of tables) {
    statements.push(env.DB.prepare(`delete from ${name}`));
    for (const row of await all(`select * from ${name}`)) {
      const values = Object.values(row);
      statements.push(
        env.DB.prepare(`insert into ${name} values (${values.map(() => "?")})`).bind(...values),
      );
    }
  }
  return () => env.DB.batch([...statements, ...triggers.map(({ sql }) => env.DB.prepare(sql))]);
}

/** Calls a route with the admin token. */
export function asAdmin(method, path, body) {
  return call(method, `/api/admin/${path}`, { token: env.ADMIN_TOKEN, body });
}

/** What `perennial resume` shows. */
export async function lostCharges() {
  const charges = [];
  for (let cursor = ""; cursor !== null; ) {
    const { body } = await asAdmin("GET", `lost-charges${cursor && `?cursor=${cursor}`}`);
    charges.push(...body.charges);
    cursor = body.nextCursor;
  }
  return charges;
}

/** Resumes billing as `perennial resume --yes` does. Returns the last reply. */
export async function resume(options = {}) {
  for (;;) {
    const reply = await asAdmin("POST", "resume", options);
    if (reply.status !== 200 || reply.body.resumed) return reply;
  }
}

/** For after a test: the runtime serves other files, which must not find billing paused. */
export async function leaveRunning() {
  await env.DB.prepare("update restores set loaded = 1").run();
  await resume({ force: true });
  forgetControls();
}
