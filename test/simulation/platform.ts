import { ClockObject, SubscriptionObject } from "../../src";
import { isSounding, tapD1 } from "../support/d1-tap";

/** In the message of every error that the simulation causes. */
const INJECTED = "injected fault";

/** What D1 says in half of its faults, so that the engine takes them for the platform's trouble. */
const TROUBLE = ["", "", " Network connection lost.", " D1 DB is overloaded."];

/** How likely each fault is, for each call to D1 or to the gateway. A race is an overlap of the run's own commit. */
const RATES = { d1: 0.012, gateway: 0.12, overlap: 0.08, race: 0.4 };

const GATEWAY_CALL = /^(insert into|update) "sandbox_transfers"|^select .* from "sandbox_transfers" where/s;
const COMMIT = /^(insert into|update) "(subscriptions|usage_events)"/;
/** The run's claim, load and commits. While it makes one of them, it has no other call under way. */
const TURNING_POINT = /^update "subscriptions" set (held_until|revision)|^insert into "sequence"/;
const RECEIPT = /^insert into "receipts"/;

/** The run logs a page that is overtaken twice, and then redoes it one by one. */
const LOST_RACE = /"run.batch_failed".*constraint failed: (subscriptions.revision|balance_not_overdrawn)/;

const PROVIDER_FAULT = /(Stripe|Mollie) (did not answer|asked for fewer calls)/;

const OBJECTS = {
  SUBSCRIPTIONS: { prototype: SubscriptionObject.prototype, method: "performV2" },
  CLOCKS: { prototype: ClockObject.prototype, method: "advance" },
};

/** The subscriptions whose next revision a call is about to claim. */
function claimedBy(statements) {
  const claim = statements.find(({ sql }) => sql.startsWith('update "subscriptions" set revision'));
  return JSON.parse(claim?.params.find((value) => typeof value === "string") ?? "[]").map(([id]) => id);
}

/**
 * Stands between the engine and the real D1 and Durable Objects, and makes them fail as the seed says. It also
 * takes over what would make two runs differ: the real clock, the queues' order, and which of two calls goes first.
 */
export class Platform {
  wallClock = Date.now();
  /** Jobs that have been sent and not yet delivered. */
  queue = [];
  faulty = false;
  /** How often each kind of fault has happened. */
  faults = {};
  /** Errors that the engine logged and that no fault explains. */
  surprises = [];
  /** Runs another step in the middle of this one, which is about to commit or to call the gateway. */
  overlap = async () => {};

  #random;
  #sabotage;
  #undo = [];
  /** The invocations under way. Each but the last is waiting on the one that overlaps it. */
  #invocations = [];
  /** The Durable Objects that are at work: their bindings, by name. */
  #busy = new Map();

  /** `sabotage` gets every call to D1, and may rewrite it to break the engine on purpose. */
  constructor(env, random, sabotage = (_, send) => send()) {
    this.#random = random;
    this.#sabotage = sabotage;
    this.db = env.DB;
    const queue = {
      sendBatch: async (messages) => this.#enqueue(messages),
      send: async (body) => this.#enqueue([{ body }]),
    };
    const budgets = {
      getByName: () => ({ take: async () => 0, hold: async () => {}, share: async () => 200 }),
    };
    const rateLimit = { limit: async () => ({ success: true }) };
    this.env = { ...env, JOBS: queue, OUTBOX: queue, PUBLIC_RATE_LIMIT: rateLimit, RATE_BUDGETS: budgets };
    for (const [binding, object] of Object.entries(OBJECTS)) this.#watch(env[binding], binding, object);
    this.#undo.push(tapD1(env.DB, (statements, send) => this.#call(statements, send)));
    this.replace(Date, "now", () => this.wallClock);
    this.replace(console, "log", () => {});
    this.replace(console, "error", (line) => {
      const { event, violations = [] } = JSON.parse(line);
      const explained =
        event === "audit.failed"
          ? violations.every(isPassing)
          : line.includes(INJECTED) || LOST_RACE.test(line) || PROVIDER_FAULT.test(line);
      if (!explained) this.surprises.push(line);
    });
  }

  close() {
    for (const undo of this.#undo.reverse()) undo();
  }

  count(fault) {
    this.faults[fault] = (this.faults[fault] ?? 0) + 1;
  }

  /** Whether a fault of this kind strikes now. */
  strikes(fault, probability) {
    const struck = this.faulty && this.#random.chance(probability);
    if (struck) this.count(fault);
    return struck;
  }

  /** The same, for a fault that hits the invocation that is under way. */
  hits(fault, probability) {
    const invocation = this.#invocations.at(-1);
    const struck = Boolean(invocation) && this.strikes(fault, probability);
    if (struck) invocation.hit = true;
    return struck;
  }

  /** Runs one invocation of the Worker, which faults may hit. Says whether any did, and whether it wrote a receipt. */
  async invoke(work) {
    const invocation = { hit: false, crashed: false, wrote: false, objects: [], turn: Promise.resolve() };
    this.#invocations.push(invocation);
    try {
      const value = await work();
      return { ...invocation, value };
    } catch (error) {
      if (!invocation.hit) throw error;
      return invocation;
    } finally {
      this.#invocations.pop();
    }
  }

  /**
   * Runs invocations side by side, as a queue's consumers run. One is awake at a time, and before each claim, load and commit the
   * seed says which goes on.
   */
  async together(works) {
    const asleep = [];
    const wakeOne = () => this.#random.take(asleep)?.();
    const sleep = () => new Promise((resolve) => asleep.push(resolve));
    const run = async (work) => {
      await sleep();
      await this.invoke(() => {
        const invocation = this.#invocations.at(-1);
        invocation.giveWay = async () => {
          this.#invocations.pop();
          const woken = sleep();
          wakeOne();
          await woken;
          this.#invocations.push(invocation);
        };
        return work();
      }).finally(wakeOne);
    };
    const running = works.map(run);
    wakeOne();
    await Promise.all(running);
  }

  /** The simulation's own look at the database, which no fault hits. */
  async unseen(work) {
    this.#invocations.push(null);
    return work().finally(() => this.#invocations.pop());
  }

  /** Replaces a property until the simulation ends. */
  replace(owner, name, replacement) {
    const original = owner[name];
    owner[name] = replacement;
    this.#undo.push(() => {
      owner[name] = original;
    });
  }

  #enqueue(messages) {
    const invocation = this.#invocations.at(-1);
    if (invocation?.crashed) throw new Error(`${INJECTED}: crashed`);
    this.queue.push(...messages.map(({ body }) => structuredClone(body)));
  }

  /** Has an invocation's calls to a namespace take turns, and learns each object's state so as to reset it. */
  #watch(namespace, binding, { prototype, method }) {
    const [platform, original] = [this, prototype[method]];
    this.replace(prototype, method, function (...args) {
      this.env = platform.env;
      const called = platform.#invocations.at(-1)?.objects.at(-1);
      if (called) called.state = this.ctx;
      // workerd would print each error that leaves an object, so it crosses as a value.
      return original.apply(this, args).catch(({ message }) => ({ thrown: message }));
    });
    const getByName = (name) => ({
      [method]: (...args) => {
        const invocation = this.#invocations.at(-1);
        const send = () => namespace.getByName(name)[method](...args);
        if (!invocation) return send();
        // The clock's object calls subscriptions' objects, so it must not hold their turn.
        if (binding === "CLOCKS") return this.#visit(invocation, binding, name, send);
        const reply = invocation.turn.then(() => this.#visit(invocation, binding, name, send));
        invocation.turn = reply.catch(() => {});
        return reply;
      },
    });
    this.env[binding] = { getByName };
  }

  async #visit(invocation, binding, name, send) {
    if (invocation.crashed) throw new Error(`${INJECTED}: crashed`);
    // That object is waiting for this very invocation, which would in turn wait in its queue.
    if (this.#busy.has(name)) this.#fail(invocation, "object overloaded");
    this.#busy.set(name, binding);
    invocation.objects.push({});
    try {
      const reply = await send();
      if (reply.thrown) throw new Error(reply.thrown);
      return reply;
    } finally {
      invocation.objects.pop();
      this.#busy.delete(name);
    }
  }

  #fail(invocation, fault, words = "") {
    invocation.hit = true;
    this.count(fault);
    throw new Error(`${INJECTED}: ${fault}${words}`);
  }

  /** A plain error, or the end of whoever made the call: the Worker's invocation or a Durable Object. */
  #break(invocation, fault) {
    if (this.#random.chance(0.6))
      this.#fail(invocation, fault, fault.startsWith("D1") ? this.#random.pick(TROUBLE) : "");
    const object = invocation.objects.at(-1);
    if (!object) {
      invocation.crashed = true;
      this.#fail(invocation, "invocation crashed");
    }
    invocation.hit = true;
    this.count("object reset");
    object.state.abort(`${INJECTED}: object reset`);
  }

  async #call(statements, send) {
    const invocation = this.#invocations.at(-1);
    if (!invocation?.giveWay || isSounding(statements))
      return this.#callWithFaults(invocation, statements, send);
    // An object that it is in would stay shut to the others.
    if (invocation.objects.length === 0 && statements.some(({ sql }) => TURNING_POINT.test(sql)))
      await invocation.giveWay();
    return this.#callWithFaults(invocation, statements, send);
  }

  async #callWithFaults(invocation, statements, send) {
    if (!invocation || !this.faulty || isSounding(statements)) return this.#sabotage(statements, send);
    if (invocation.crashed) throw new Error(`${INJECTED}: crashed`);
    const has = (pattern) => statements.some(({ sql }) => pattern.test(sql));
    const [atGateway, commits] = [has(GATEWAY_CALL), has(COMMIT)];
    const fails = this.#random.chance(atGateway ? RATES.gateway : RATES.d1 * (commits ? 4 : 1));
    const early = this.#random.chance(0.5);

    const inObject = [...this.#busy.values()].includes("SUBSCRIPTIONS");
    const contested = claimedBy(statements);
    const rate = contested.length > 0 && !inObject ? RATES.race : RATES.overlap;
    if ((atGateway || commits) && this.#invocations.length < 3 && this.strikes("overlap", rate))
      await this.overlap({ inObject, contested });
    if (fails && early) this.#break(invocation, atGateway ? "gateway timeout" : "D1 error before");
    const results = await this.#sabotage(statements, send);
    invocation.wrote ||= has(RECEIPT) && [results].flat().every(({ success }) => success);
    if (fails) this.#break(invocation, atGateway ? "gateway reply lost" : "D1 error after");
    return results;
  }
}

/** Whether a violation is only about work that faults have delayed. */
export function isPassing({ check, message }) {
  return (
    check === "overdue" || check === "stuck_payment" || (check === "set_aside" && message.includes(INJECTED))
  );
}
