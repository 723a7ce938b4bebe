// As much of Cloudflare's API as wrangler calls during a deploy, for one account, on loopback.
import { DatabaseSync } from "node:sqlite";
import { standIn } from "./stand-in.mjs";

const SOME_ID = "00000000-0000-4000-8000-000000000001";

class ApiError extends Error {
  constructor(status, code) {
    super(`Error ${code}`);
    Object.assign(this, { status, code });
  }
}

/**
 * Gives the `account`, which a test may set up and inspect, and the `env` that points wrangler at it.
 * `account.changes` lists what was made, in order. A call that matches `account.refuse` is refused.
 * With `account.isFree`, an upload that sets a CPU limit is refused, as it is on the free plan.
 * `account.onSecrets` is called when secrets have changed, before wrangler is told so.
 */
export async function cloudflareStandIn(t) {
  const account = { changes: [], queues: [], secrets: {}, sql: new DatabaseSync(":memory:") };
  const routes = [...databaseRoutes(account), ...queueRoutes(account), ...workerRoutes(account)];
  const url = await standIn(t, async (request) => {
    const call = `${request.method} ${new URL(request.url).pathname.replace("/accounts/acct1", "")}`;
    try {
      if (account.refuse?.test(call)) throw new ApiError(400, 10013);
      const route = routes.find(([pattern]) => pattern.test(call));
      if (!route) throw new ApiError(404, 7003);
      return Response.json({ success: true, errors: [], messages: [], result: await route[1](request) });
    } catch ({ status = 400, code, message }) {
      return Response.json(
        { success: false, errors: [{ code, message }], messages: [], result: null },
        { status },
      );
    }
  });
  const env = {
    CLOUDFLARE_API_BASE_URL: url,
    CLOUDFLARE_API_TOKEN: "stand-in",
    CLOUDFLARE_ACCOUNT_ID: "acct1",
  };
  return { account, env };
}

function databaseRoutes(account) {
  const database = () => {
    if (!account.database) throw new ApiError(404, 7404);
    return { uuid: SOME_ID, name: account.database };
  };
  const create = async (request) => {
    account.database = (await request.json()).name;
    account.changes.push(`database ${account.database}`);
    return database();
  };
  const query = async (request) => {
    const { sql } = await request.json();
    if (/^\s*SELECT/i.test(sql))
      return [{ success: true, meta: {}, results: account.sql.prepare(sql).all() }];
    account.sql.exec(sql);
    if (sql.includes("INSERT INTO")) account.changes.push("migration");
    return [{ success: true, meta: {}, results: [] }];
  };
  return [
    [/^GET \/d1\/database$/, () => (account.database ? [database()] : [])],
    [/^POST \/d1\/database$/, create],
    [/^GET \/d1\/database\/[^/]+$/, database],
    [/^POST \/d1\/database\/[^/]+\/query$/, query],
  ];
}

function queueRoutes(account) {
  const list = (request) => {
    const names = new URL(request.url).searchParams.getAll("name");
    return account.queues
      .filter((name) => names.length === 0 || names.includes(name))
      .map((name) => ({ queue_id: name, queue_name: name, producers: [], consumers: [] }));
  };
  const create = async (request) => {
    const { queue_name } = await request.json();
    account.queues.push(queue_name);
    account.changes.push(`queue ${queue_name}`);
    return {};
  };
  return [
    [/^GET \/queues$/, list],
    [/^POST \/queues$/, create],
    [/^POST \/queues\/[^/]+\/consumers$/, () => ({})],
  ];
}

function workerRoutes(account) {
  const ifUploaded = (result) => () => {
    if (!account.worker) throw new ApiError(404, 10007);
    return result();
  };
  const upload = async (request) => {
    const worker = JSON.parse((await request.formData()).get("metadata"));
    if (account.isFree && worker.limits?.cpu_ms) throw new ApiError(400, 100328);
    account.worker = worker;
    if (!account.worker.keep_bindings?.includes("secret_text")) account.secrets = {};
    for (const { type, name, text } of account.worker.bindings)
      if (type === "secret_text") account.secrets[name] = text;
    account.changes.push("worker");
    return { id: SOME_ID, deployment_id: SOME_ID, resources: { script: {} } };
  };
  const putSecrets = async (request) => {
    for (const [name, secret] of Object.entries((await request.json()).secrets)) {
      if (secret) account.secrets[name] = secret.text;
      else delete account.secrets[name];
      account.changes.push(`secret ${name}`);
    }
    await account.onSecrets?.();
    return {};
  };
  return [
    [
      /^GET .*\/secrets$/,
      ifUploaded(() => Object.keys(account.secrets).map((name) => ({ name, type: "secret_text" }))),
    ],
    [/^PATCH .*\/secrets-bulk$/, putSecrets],
    [
      /^GET \/workers\/services\/[^/]+$/,
      ifUploaded(() => ({ default_environment: { script: { tag: "t", last_deployed_from: "wrangler" } } })),
    ],
    [/^GET .*\/settings$/, ifUploaded(() => ({ bindings: [] }))],
    [/^GET .*\/deployments$/, ifUploaded(() => ({ deployments: [] }))],
    [/^PUT \/workers\/scripts\/[^/]+$/, upload],
    [/^POST .*\/versions$/, upload],
    [/^POST .*\/deployments$/, () => ({ id: SOME_ID })],
    [/^PATCH .*\/script-settings$/, () => ({})],
    [/^GET \/workers\/scripts$/, () => []],
    [/^GET \/workers\/subdomain$/, () => ({ subdomain: "example" })],
    [
      /^GET \/workers\/workers\/[^/]+$/,
      ifUploaded(() => ({ subdomain: { enabled: true, url: `https://fixture.example.workers.dev` } })),
    ],
    [/ \/workers\/scripts\/[^/]+\/(subdomain|schedules)$/, () => ({ enabled: true })],
  ];
}
