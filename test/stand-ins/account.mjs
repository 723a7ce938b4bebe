import { randomBytes } from "node:crypto";

/** An error reply, thrown from anywhere in a route. */
export class Rejection extends Error {
  constructor(status, body) {
    super(JSON.stringify(body));
    Object.assign(this, { status, body });
  }
}

/** A new id in a provider's manner. */
export const newId = (prefix) => `${prefix}_${randomBytes(8).toString("hex")}`;

/**
 * What the two stand-ins share: one account's keys, idempotency cache, request log and planned faults.
 * A subclass gives `routes`, `error`, `headers` and `keyLifetime`.
 * Tests call the other methods over /control.
 *
 * A fault is planned for a route's name, and spoils the next request there:
 *   request_lost  hangs up before doing anything     reply_lost  does the work, then hangs up
 *   500_before    fails with nothing done            500_after   does the work, then fails
 *   429, 503      turns the request away             403         says that the key may not do this
 *   {status, body} gives that very reply, with nothing done
 */
export class Account {
  keys = new Set();
  requests = [];
  outbox = [];
  takesTime = true;
  /** A fault for whichever request comes next, for as long as it is set. */
  nextFault;
  #replies = new Map();
  #faults = {};
  #skew = 0;

  constructor(origin) {
    this.origin = origin;
  }

  get now() {
    return Date.now() + this.#skew;
  }

  /** Lets hours go by, so that idempotency keys and pages expire. */
  age(hours) {
    this.#skew += hours * 3_600_000;
  }

  fail(route, ...faults) {
    this.#faults[route] = faults;
  }

  /** Becomes a lesser stand-in: one that lacks the routes of these names, and expands nothing. */
  pareDown(...names) {
    this.routes = this.routes.filter(({ name }) => !names.includes(name));
    this.paredDown = true;
  }

  addKey(key) {
    this.keys.add(key);
  }

  revokeKey(key) {
    this.keys.delete(key);
  }

  /** The requests that came to a route, or to any. */
  calls(route) {
    return this.requests.filter((request) => !route || request.route === route);
  }

  /** The webhooks that have not been collected yet. Whoever takes them plays the network. */
  webhooks() {
    return this.outbox.splice(0);
  }

  /** Answers an API request with `{status, body, headers}`, or with null to hang up. */
  async answer({ method, path, params, idempotencyKey }) {
    const reply = await this.#answer(method, path, params, idempotencyKey);
    return reply && { ...reply, headers: { ...this.headers(reply, idempotencyKey), ...reply.headers } };
  }

  async #answer(method, path, params, idempotencyKey) {
    const match = this.routes.find((route) => route.method === method && route.path.test(path));
    if (!match) return this.error(404, `There is no ${method} ${path}`);
    const route = typeof match.name === "function" ? match.name(params) : match.name;
    this.requests.push({ route, params, idempotencyKey, at: Date.now() });
    const fault = this.#faults[route]?.shift() ?? this.nextFault;
    if (fault === "request_lost") return null;
    if (fault?.status) return fault;
    if (fault === "403" || fault === "429" || fault === "503")
      return this.error(Number(fault), "Try again later");
    const run = () => match.run(params, ...match.path.exec(path).slice(1));
    const key = method === "POST" ? idempotencyKey : undefined;
    const reply = await this.#once(key, JSON.stringify([path, params]), run, fault);
    if (fault === "500_before" || fault === "500_after") return this.error(500, "Something broke");
    return fault === "reply_lost" ? null : reply;
  }

  async #once(key, request, run, fault) {
    const earlier = this.#replies.get(key);
    if (earlier && this.now - earlier.at < this.keyLifetime) {
      if (earlier.request !== request) return this.keyReused();
      if (!earlier.reply) return this.error(409, "A request with this idempotency key is still running");
      return { ...earlier.reply, headers: { "Idempotent-Replayed": "true" } };
    }
    const entry = { request, at: this.now };
    if (key) this.#replies.set(key, entry);
    // Work takes time, during which a second request under the key finds it in use.
    if (key && this.takesTime) await new Promise((resolve) => setTimeout(resolve, 10));
    const broken = this.error(500, "Something broke");
    const reply = fault === "500_before" ? broken : attempt(run);
    entry.reply = fault === "500_after" && this.remembers(broken) ? broken : reply;
    if (!this.remembers(entry.reply)) this.#replies.delete(key);
    return reply;
  }
}

function attempt(run) {
  try {
    const body = structuredClone(run());
    return { status: body === undefined ? 204 : 200, body };
  } catch (error) {
    if (error instanceof Rejection) return { status: error.status, body: structuredClone(error.body) };
    throw error;
  }
}

/** Declares a route. `:id` in its path is passed to `run` after the parameters. */
export function route(name, line, run) {
  const [method, path] = line.split(" ");
  return { name, method, path: new RegExp(`^${path.replaceAll(":id", "([^/]+)")}$`), run };
}
