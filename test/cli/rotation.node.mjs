// The steps of a rotation, against a Worker in memory, so that one can be interrupted after every step.
import assert from "node:assert/strict";
import { beforeEach, test } from "node:test";
import { recover, rotate } from "../../cli/encryption/rotation.ts";
import { encryptionStandIn } from "./support/encryption.mjs";

const [OLDEST, OLD, NEW] = ["a", "b", "c"].map((letter) => letter.repeat(32));

beforeEach((t) => {
  t.mock.method(console, "log", () => {});
  t.mock.property(process, "env", {});
});

/** A deployment whose command dies after `stepsLeft` steps. It checks at each that every secret can be read. */
async function deployment(t) {
  const state = { keys: { ENCRYPTION_KEY: OLD }, kept: { ENCRYPTION_KEY: OLD }, stepsLeft: Infinity };
  const { url, stored } = await encryptionStandIn(t, () => state.keys, "token");
  stored.push(OLD, OLD, OLD);
  // The keys that some Durable Object may still have.
  let lagging = [];
  const changed = (secrets, changes) =>
    Object.fromEntries(Object.entries({ ...secrets, ...changes }).filter(([, key]) => key !== null));
  const step = () => {
    for (const keys of [state.keys, ...lagging]) {
      const unreadable = stored.filter((key) => key !== OLDEST && !Object.values(keys).includes(key));
      assert.deepEqual(unreadable, []);
    }
    if (--state.stepsLeft === 0) throw new Error("Killed");
  };
  const installation = {
    file: "the file",
    kept: () => state.kept,
    keep(changes) {
      state.kept = changed(state.kept, changes);
      step();
    },
    async connect() {
      step();
      return { url, adminToken: "token" };
    },
    async setKeys(change) {
      lagging.push(state.keys);
      state.keys = changed(state.keys, change);
      stored.push(...[state.keys, ...lagging].map((keys) => keys.ENCRYPTION_KEY));
      step();
    },
    async settle() {
      lagging = [];
      step();
    },
  };
  return { state, stored, installation };
}

for (const disk of ["lasts", "is lost"]) {
  test(`a rotation killed after any step is finished by the next, if the disk ${disk}`, async (t) => {
    if (disk === "is lost") Object.assign(process.env, { ENCRYPTION_KEY: OLD, NEW_ENCRYPTION_KEY: NEW });
    let steps = 1;
    for (; ; steps++) {
      const { state, stored, installation } = await deployment(t);
      state.stepsLeft = steps;
      const error = await rotate(installation).catch((error) => error);
      if (!error) break;
      assert.equal(error.message, "Killed");
      for (const key of Object.values(state.keys)) assert.ok(Object.values(state.kept).includes(key));

      if (disk === "is lost") state.kept = {};
      await rotate(installation);
      const key = state.kept.ENCRYPTION_KEY;
      assert.notEqual(key, OLD);
      assert.deepEqual(state.keys, { ENCRYPTION_KEY: key });
      assert.deepEqual(new Set(stored), new Set([key]));
      assert.equal(state.kept.NEW_ENCRYPTION_KEY, undefined);
      if (disk === "lasts") assert.equal(state.kept.RETIRED_ENCRYPTION_KEY_1, OLD);
    }
    assert.ok(steps > 10);
  });
}

const REFUSALS = [
  ["a copy that is not the Worker's key", /Set ENCRYPTION_KEY to it/, { ENCRYPTION_KEY: OLDEST }, {}],
  ["to make up a key in CI", /Set NEW_ENCRYPTION_KEY/, {}, { CI: "true" }],
  ["a short key", /at least 32 characters/, {}, { NEW_ENCRYPTION_KEY: "short" }],
  ["a second new key", /unfinished/, { NEW_ENCRYPTION_KEY: NEW }, { NEW_ENCRYPTION_KEY: OLDEST }],
];
for (const [what, message, kept, env] of REFUSALS) {
  test(`a rotation refuses ${what}, and changes nothing`, async (t) => {
    const { state, installation } = await deployment(t);
    Object.assign(state.kept, kept);
    Object.assign(process.env, env);
    const before = structuredClone(state);
    await assert.rejects(rotate(installation), message);
    assert.deepEqual(state, before);
  });
}

test("secrets that depend on an earlier spare are re-encrypted before it is replaced", async (t) => {
  const { state, stored, installation } = await deployment(t);
  state.keys.SPARE_ENCRYPTION_KEY = OLDEST;
  stored.push(OLDEST);
  await rotate(installation);
  assert.deepEqual(new Set(stored), new Set([state.keys.ENCRYPTION_KEY]));
});

test("an unreadable secret keeps the spare in place, until its key is given", async (t) => {
  const { state, stored, installation } = await deployment(t);
  stored.push(OLDEST);
  process.env.NEW_ENCRYPTION_KEY = NEW;
  await assert.rejects(rotate(installation), /cannot be read: 1\./);
  await assert.rejects(recover(installation), /cannot be read: 1\./);
  assert.deepEqual(state.keys, { ENCRYPTION_KEY: NEW, SPARE_ENCRYPTION_KEY: OLD });

  process.env.OLD_ENCRYPTION_KEY = OLDEST;
  await recover(installation);
  assert.deepEqual(state.keys, { ENCRYPTION_KEY: NEW });
  assert.deepEqual(new Set(stored), new Set([NEW]));
});

test("data from two rotations ago is recovered with the kept keys", async (t) => {
  const { state, stored, installation } = await deployment(t);
  Object.assign(state.kept, { RETIRED_ENCRYPTION_KEY_1: OLDEST, RETIRED_ENCRYPTION_KEY_2: "d".repeat(32) });
  stored.fill(OLDEST);
  await recover(installation);
  assert.deepEqual(state.keys, { ENCRYPTION_KEY: OLD });
  assert.deepEqual(new Set(stored), new Set([OLD]));
});
