import { env } from "cloudflare:workers";
import * as fc from "fast-check";
import { expect, it } from "vitest";
import { allOperations } from "../support/contract";
import { rowsOf } from "../support/d1";
import { sampleRequest, urlOf } from "../support/samples";
import { call } from "../support/shop";
import { furnishedShop } from "../support/world";

// Both tests walk the OpenAPI document, so a route is covered as soon as it is declared.

/** Deletions last, so that the other routes have something to work on. */
const operations = () =>
  allOperations().toSorted((a, b) => (a.method === "DELETE") - (b.method === "DELETE"));

function credentialFor({ description }, { shop, customerToken }) {
  if (description.includes("ADMIN_TOKEN")) return env.ADMIN_TOKEN;
  return description.includes("customer's token") ? customerToken : shop.key;
}

it("lets no merchant read or change another's records", async () => {
  const [victim, intruder] = [await furnishedShop("victim"), await furnishedShop("intruder")];
  // These are only names, and the intruder is free to use them for records of its own.
  const { slug, meter, userId, code, ...references } = victim.values;
  const theirs = { ids: victim.ids, values: { ...intruder.values, ...references, url: intruder.values.url } };
  const before = await rowsOf(victim.shop);
  const faults = [];
  // The admin token is no merchant's, and sees them all.
  const guarded = operations().filter(
    ({ security, path }) => security.length > 0 && !path.startsWith("/api/admin/"),
  );
  for (const operation of guarded) {
    const [foreign, own] = [sampleRequest(operation, theirs), sampleRequest(operation, intruder)];
    for (const request of [foreign, { ...own, body: foreign.body }]) {
      const reply = await call(operation.method, urlOf(operation, request), {
        token: credentialFor(operation, intruder),
        body: request.body,
      });
      const sent = JSON.stringify([request.path, request.body]);
      const namesTheirs =
        Object.values(victim.ids).some((id) => sent.includes(`"${id}"`)) ||
        JSON.stringify(request.path) !== JSON.stringify(own.path);
      const leaks = reply.text.includes("victim") && !sent.includes("victim");
      if (leaks || (namesTheirs && reply.status < 400))
        faults.push(`${operation.method} ${operation.path} ${sent}: ${reply.status} ${reply.text}`);
    }
  }
  expect(faults).toEqual([]);
  expect(await rowsOf(victim.shop)).toEqual(before);
});

const AWKWARD = [
  undefined,
  null,
  true,
  0,
  -1,
  0.5,
  1e-9,
  2 ** 31,
  999_999_999_999_999,
  2 ** 53,
  1e308,
  "",
  " ",
  "0",
  "-1",
  "1e999",
  "NaN",
  "99999999999999999999",
  "0000-00-00",
  "1970-01-02",
  "2299-12-31T23:59:59Z",
  "9999-12-31T23:59:59Z",
  "2027-02-30",
  "%",
  "'; drop table invoices; --",
  "<script>",
  "a\r\nb: c",
  "\u0000",
  "\ud800",
  "日本語🙂",
  "__proto__",
  "constructor",
  "x".repeat(3000),
  [],
  [[]],
  [null],
  {},
  JSON.parse('{"__proto__": {"a": 1}, "toString": 1}'),
];

/** The path to every value in a request, and to every object and list that holds one. */
function placesIn(value, path = []) {
  const inner =
    typeof value === "object" && value !== null
      ? Object.keys(value).flatMap((key) => placesIn(value[key], [...path, key]))
      : [];
  return path.length > 1 || path[0] === "body" ? [path, ...inner] : inner;
}

/** How many bad values each field is sent. Set FUZZ_ROUNDS for more. */
const ROUNDS = Number(env.FUZZ_ROUNDS);

it("answers no generated bad input with a 500", { timeout: 60_000 * (ROUNDS + 2) }, async () => {
  const world = await furnishedShop("fuzzed");
  const faults = [];
  let sent = 0;
  for (const [seed, operation] of operations().entries()) {
    const [lean, full] = [sampleRequest(operation, world), sampleRequest(operation, world, true)];
    const places = placesIn(full).flatMap((place) => Array(ROUNDS).fill(place));
    const values = fc.sample(fc.constantFrom(...AWKWARD), {
      seed,
      numRuns: places.length + 1,
      unbiased: true,
    });
    const requests = places.map((place, index) => {
      // The other fields are kept few where they can be, so that the bad one is not hidden behind another's error.
      const holder = (request) => place.slice(0, -1).reduce((value, key) => value?.[key], request);
      const request = structuredClone(holder(lean) ? lean : full);
      holder(request)[place.at(-1)] = values[index];
      return request;
    });
    for (const request of [
      ...requests,
      ...(operation.method === "GET"
        ? [lean]
        : [
            { ...lean, body: '{"a":' },
            { ...lean, body: new Uint8Array([255, 0, 200]) },
          ]),
    ]) {
      // A clock that jumped by centuries would leave the later routes nothing to do but catch up.
      if (operation.path === "/api/clock/advance" && String(request.body?.to).startsWith("2299")) continue;
      const reply = await call(operation.method, urlOf(operation, request), {
        token: credentialFor(operation, world),
        body: request.body,
      });
      sent += 1;
      if (reply.status >= 500)
        faults.push(
          `${operation.method} ${operation.path} ${JSON.stringify(request).slice(0, 600)}: ${reply.text}`,
        );
    }
  }
  expect(faults).toEqual([]);
  expect(sent).toBeGreaterThan(500 * ROUNDS);
});
