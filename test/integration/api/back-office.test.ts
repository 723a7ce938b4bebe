import { env } from "cloudflare:workers";
import Papa from "papaparse";
import { stringify } from "qs";
import { beforeAll, describe, expect, it } from "vitest";
import { CSV_PAGE_SIZE } from "../../../src/csv/write";
import { csvDownload, MAX_CSV_PAGES } from "../../../src/http/responses/csv";
import { ATTRIBUTES, bare, deskAt, documentOf } from "../../support/api/back-office";
import { costOf, interceptOnce, rowsOf } from "../../support/d1";
import { fixed, metered, monthly } from "../../support/prices";
import { call, numberOf } from "../../support/shop";

const FORM = { "Content-Type": "application/x-www-form-urlencoded; charset=UTF-8" };
const sources = ({ body }) => body.errors.map(({ source }) => source);
const idsOf = (...subscriptions) => subscriptions.map(bare);
const oneError = (title) => ({ errors: [{ title, detail: expect.any(String) }] });

describe("documents", () => {
  it("answers a creation with its attributes, relationships and included records", async () => {
    const { shop, desk } = await deskAt();
    const user = await shop.customer({ token: null });
    const paymentMethod = await shop.method(user.id, "ok");
    const { plan: product } = await shop.post("/api/plans", { planName: "Lessons" });
    const { order } = await shop.post("/api/orders", { customerId: user.id, reference: "A-1" });
    const sent = { total_price: 128.95, tax: 6.45, currency: "cad", note: "By phone", total_cycles_due: 12 };
    const { status, body } = await desk.tryCreate(sent, { user, product, order, paymentMethod });
    const related = Object.entries({ product, user, order, paymentMethod }).map(([type, record]) => ({
      type,
      id: bare(record),
    }));
    expect(status).toBe(201);
    expect(body).toEqual({
      data: {
        type: "subscription",
        id: expect.stringMatching(/^\d+$/),
        attributes: {
          ...ATTRIBUTES,
          ...sent,
          currency: "CAD",
          canceled_on: null,
          deleted_at: null,
          created_at: "2027-04-10 00:00:00",
          updated_at: "2027-04-10 00:00:00",
        },
        relationships: Object.fromEntries(related.map((data) => [data.type, { data }])),
      },
      included: related.map((record) => ({ ...record, attributes: [] })),
    });
    expect(await desk.read(body.data)).toEqual(body.data);
    expect(await desk.record(body.data)).toMatchObject({
      effectivePriceId: null,
      orderId: order.id,
      brand: "north",
    });
  });

  it("takes a form with bracket keys, where null is blank and a boolean is a digit", async () => {
    const { shop } = await deskAt();
    const attributes = { ...ATTRIBUTES, is_active: 1, canceled_on: null, tax: null, note: "a & b = ü" };
    const form = stringify(documentOf(attributes, { user: await shop.customer(), order: "" }), {
      format: "RFC1738",
    });
    const { body } = await shop.request("PUT", "/ecommerce/subscription/", form, FORM);
    expect(body.data.attributes).toMatchObject({ ...attributes, is_active: true, tax: 0 });
    const path = `/ecommerce/subscription/${body.data.id}`;
    const updated = await shop.request(
      "PATCH",
      path,
      "data[attributes][is_active]=0&data[attributes][note]=",
      FORM,
    );
    expect(updated.body.data.attributes).toMatchObject({ is_active: false, note: null });
    const mislabelled = await shop.request("PATCH", path, JSON.stringify(documentOf({ note: "JSON" })), FORM);
    expect(mislabelled.body.data.attributes.note).toBe("JSON");
  });

  it("reads dates with and without a time or an offset, and amounts in each currency's decimals", async () => {
    const { desk } = await deskAt();
    const dates = { start_date: "2027-03-20", paid_until: "2027-04-20T09:30:15.250+02:00" };
    const yen = await desk.create({ ...dates, currency: "JPY", total_price: "500" });
    const dinar = await desk.create({ currency: "KWD", total_price: 1.005 });
    expect(yen.attributes).toMatchObject({
      start_date: "2027-03-20 00:00:00",
      paid_until: "2027-04-20 07:30:15",
    });
    await desk.renew(yen);
    await desk.renew(dinar);
    expect(await desk.shop.taken()).toEqual([500, 1005]);
  });

  it("shows the other APIs' subscriptions, and changes nothing when a document is sent back whole", async () => {
    const { shop, desk } = await deskAt();
    await shop.post("/api/tax-rates", { name: "VAT", country: "NL", percent: 21 });
    const customer = { billingCountry: "NL" };
    const price = await shop.price(monthly(1000));
    const seats = await shop.subscribe(price, { quantity: 3, customer });
    const gross = await shop.subscribe(await shop.price(monthly(1210), { taxInclusive: true }), { customer });
    const weekly = await shop.subscribe(await shop.price(fixed(500, "FREQ=WEEKLY;INTERVAL=2;COUNT=6")));
    const once = await shop.subscribe(await shop.price(fixed(9900)));
    await shop.subscribe(await shop.price(metered("calls", { unit_cost_cents: 1 })));
    await shop.subscribe(price, { trialDays: 30 });
    await shop.subscribe(price, { startTimestamp: "2027-06-01T00:00:00Z" });
    await shop.act(await shop.subscribe(price), "pause");
    await shop.act(await shop.subscribe(price), "cancel", { when: "period_end" });
    await shop.act(await shop.subscribe(price), "cancel", { when: "now" });
    await desk.create({ note: "n".repeat(300), tax: 2, type: "payment plan", total_cycles_due: 5 });
    await desk.create({ is_active: false, paid_until: "2027-04-01" });
    const pastDue = await desk.create({}, { user: await shop.customer({ token: "decline" }) });
    await shop.advance("2027-04-20");

    expect((await desk.read(seats)).attributes).toMatchObject({ brand: null, total_price: 30, tax: 6.3 });
    expect((await desk.read(gross)).attributes).toMatchObject({ total_price: 10, tax: 2.1 });
    expect((await desk.read(once)).attributes).toMatchObject({ total_price: 99, interval_type: null });
    expect((await desk.read(weekly)).attributes).toMatchObject({
      type: "payment plan",
      interval_type: "day",
      interval_count: 14,
      total_cycles_due: 6,
      total_cycles_paid: 1,
    });
    expect((await desk.read(pastDue)).attributes.is_active).toBe(false);
    const before = await rowsOf(shop);
    const { data: all } = await shop.get("/ecommerce/subscriptions?limit=100");
    expect(all).toHaveLength(13);
    for (const data of all) {
      expect((await shop.patch(`/ecommerce/subscription/${data.id}`, { data })).data).toEqual(data);
    }
    expect((await rowsOf(shop)).subscriptions).toEqual(before.subscriptions);
  });
});

describe("validation", () => {
  let shop, desk, user, existing, strangersMethod;
  beforeAll(async () => {
    ({ shop, desk } = await deskAt());
    user = await shop.customer();
    existing = await desk.create({}, { user });
    const stranger = await shop.customer({ token: null });
    strangersMethod = await shop.method(stranger.id, "ok");
  });

  async function expectRefused(source, ...replies) {
    for (const { status, body } of replies) {
      expect(status).toBe(422);
      expect(body).toEqual({ errors: [{ title: "Validation failed.", source, detail: expect.any(String) }] });
    }
    expect((await shop.get("/ecommerce/subscriptions")).data).toEqual([existing]);
  }

  it("names every required field of an empty body", async () => {
    const reply = await shop.request("PUT", "/ecommerce/subscription");
    const required = Object.keys(ATTRIBUTES).map((name) => `data.attributes.${name}`);
    expect(sources(reply)).toEqual([...required, "data.relationships.user.data.id"]);
    expect(reply.body.errors.filter(({ detail }) => !detail.endsWith(" field is required."))).toEqual([]);
    expect(reply.body.errors[3].detail).toBe("The start date field is required.");
  });

  it.each(Object.keys(ATTRIBUTES))(
    "requires %s to create, and takes a null one in an update as absent",
    async (name) => {
      await desk.update(existing, { [name]: null });
      await expectRefused(`data.attributes.${name}`, await desk.tryCreate({ [name]: "" }, { user }));
    },
  );

  it.each([
    ["brand", "is over 255 characters", "b".repeat(256)],
    ["brand", "is not text", ["north"]],
    ["type", "is not on the list", "lease"],
    ["type", "is over 255 characters", "t".repeat(256)],
    ["is_active", "is no boolean", "yes"],
    ["start_date", "is no date", "soon"],
    ["start_date", "is not in the calendar", "2027-02-30 00:00:00"],
    ["paid_until", "is a number", 1808179200],
    ["paid_until", "is too far off", "9999-01-01"],
    ["canceled_on", "is no date", "2027-04-10 25:00:00"],
    ["note", "is over 10,000 characters", "n".repeat(10_001)],
    ["note", "holds a NUL", "a\0b"],
    ["total_price", "is no number", "12,50"],
    ["total_price", "is negative", -0.01],
    ["total_price", "has more decimals than its currency", 10.005],
    ["total_price", "is too large", 1e21],
    ["tax", "is no number", true],
    ["tax", "is negative", "-1"],
    ["tax", "has more decimals than its currency", 0.001],
    ["currency", "is over 3 characters", "EURO"],
    ["currency", "is not in ISO 4217", "ABC"],
    ["interval_type", "is not on the list", "week"],
    ["interval_count", "is no number", "one"],
    ["interval_count", "is negative", -1],
    ["interval_count", "is 0", 0],
    ["interval_count", "is a fraction", 1.5],
    ["interval_count", "comes to over 100 years", 1201],
    ["total_cycles_due", "is no number", "all"],
    ["total_cycles_due", "is negative", -1],
    ["total_cycles_paid", "is no number", {}],
    ["total_cycles_paid", "is negative", -1],
  ])("refuses a %s that %s", async (name, _, value) => {
    const sent = { [name]: value };
    await expectRefused(
      `data.attributes.${name}`,
      await desk.tryCreate(sent, { user }),
      await desk.tryUpdate(existing, sent),
    );
  });

  it.each([
    ...["user", "product", "order", "paymentMethod"].flatMap((name) => [
      [name, "is no integer", () => "1.5"],
      [name, "does not exist", () => 999_999_999],
    ]),
    ["paymentMethod", "is another customer's", () => strangersMethod],
    ["user", "is another merchant's", async () => (await deskAt()).shop.customer()],
  ])("refuses a %s that %s", async (name, _, find) => {
    const links = { user, [name]: await find() };
    await expectRefused(
      `data.relationships.${name}.data.id`,
      await desk.tryCreate({}, links),
      await desk.tryUpdate(existing, {}, links),
    );
  });

  it("takes another customer's order, as for a gift", async () => {
    const { shop, desk } = await deskAt();
    const [user, giver] = [await shop.customer(), await shop.customer()];
    const { order } = await shop.post("/api/orders", { customerId: giver.id, reference: "B-2" });
    const created = await desk.create({}, { user, order });
    const updated = await desk.update(await desk.create({}, { user }), {}, { order });
    for (const { relationships } of [created, updated]) expect(relationships.order.data.id).toBe(bare(order));
  });

  it("refuses a resource of another type", async () => {
    const body = { data: { ...documentOf(ATTRIBUTES, { user }).data, type: "address" } };
    await expectRefused(
      "data.type",
      await shop.request("PUT", "/ecommerce/subscription", body),
      await shop.request("PATCH", `/ecommerce/subscription/${existing.id}`, body),
    );
  });

  it("refuses an update whose fields are not inside data", async () => {
    const path = `/ecommerce/subscription/${existing.id}`;
    await expectRefused("data", await shop.request("PATCH", path, "attributes[total_price]=458", FORM));
  });

  it("refuses a new note of over 255 characters in an update", async () => {
    await expectRefused("data.attributes.note", await desk.tryUpdate(existing, { note: "n".repeat(256) }));
  });

  it("names all the bad fields at once, missing records among them", async () => {
    const reply = await desk.tryUpdate(
      existing,
      { type: "x", note: "n".repeat(256) },
      { order: 9e8, product: "x" },
    );
    expect(sources(reply).sort()).toEqual([
      "data.attributes.note",
      "data.attributes.type",
      "data.relationships.order.data.id",
      "data.relationships.product.data.id",
    ]);
  });

  it.each([
    ["subscriptions?page=0", "page"],
    ["subscriptions?limit=1001", "limit"],
    ["subscriptions?order_by_column=state", "order_by_column"],
    ["subscriptions?order_by_direction=up", "order_by_direction"],
    ["subscriptions?user_id=me", "user_id"],
    ["subscriptions?view_deleted=maybe", "view_deleted"],
    ["failed-subscriptions", "type"],
    ["failed-subscriptions?type=subscription&big_date_time=later", "big_date_time"],
    ["failed-billing?type=lease", "type"],
    ["failed-billing?type=subscription&small_date_time=2027-13-01", "small_date_time"],
    ["failed-billing?type=subscription&csv=please", "csv"],
  ])("refuses %s", async (list, source) => {
    await expectRefused(source, await shop.request("GET", `/ecommerce/${list}`));
  });

  it.each([
    [400, "Bad request.", "broken JSON", "{", undefined],
    [400, "Bad request.", "a form nested too deeply", `data${"[a]".repeat(20)}=1`, FORM],
    [400, "Bad request.", "a form with too many fields", "a=1&".repeat(300), FORM],
    [413, "Request too large.", "a body over 1 MB", " ".repeat(1_000_001), undefined],
  ])("answers %i %s to %s", async (status, title, _, body, headers) => {
    const reply = await shop.request("PUT", "/ecommerce/subscription", body, headers);
    expect(reply).toMatchObject({ status, body: oneError(title) });
  });

  it("answers an unknown path, and a fault of its own, in its own shape", async () => {
    const unknown = await shop.request("GET", "/ecommerce/address");
    expect([unknown.status, unknown.body]).toEqual([404, oneError("Not found.")]);
    interceptOnce(/subscription_counts/, () => Promise.reject(new Error("disk trouble")));
    const failed = await shop.request("GET", "/ecommerce/subscriptions");
    expect([failed.status, failed.body]).toEqual([500, oneError("Server error.")]);
    expect(failed.text).not.toContain("disk");
  });
});

describe("access", () => {
  const ROUTES = [
    ["pull.subscriptions", "GET", "subscriptions", 200],
    ["create.subscription", "PUT", "subscription", 201],
    ["update.subscription", "PATCH", "subscription/ID", 200],
    ["renew.subscription", "POST", "subscription-renew/ID", 200],
    ["delete.subscription", "DELETE", "subscription/ID", 204],
    ["pull.failed-subscriptions", "GET", "failed-subscriptions?type=subscription", 200],
    ["list.failed-billing", "GET", "failed-billing?type=subscription", 200],
  ];

  it.each(ROUTES)("needs %s for %s %s", async (permission, method, route, success) => {
    const { shop, desk } = await deskAt();
    const user = await shop.customer();
    const { id } = await desk.create({}, { user });
    const body = method === "PUT" || method === "PATCH" ? documentOf(ATTRIBUTES, { user }) : undefined;
    const ask = (token, target = id) =>
      call(method, `/ecommerce/${route.replace("ID", target)}`, { token, body });
    const others = ROUTES.map(([name]) => name).filter((name) => name !== permission);
    for (const token of [undefined, "sk_unknown", `${await shop.token({ permissions: "*" })}x`]) {
      expect(await ask(token)).toMatchObject({ status: 401, body: oneError("Unauthenticated.") });
    }
    const outsiders = [
      shop.publishableKey,
      shop.token({ customerId: user.id }),
      shop.token({ permissions: others }),
    ];
    for (const token of await Promise.all(outsiders)) {
      expect(await ask(token)).toMatchObject({ status: 403, body: oneError("Not allowed.") });
    }
    if (route.includes("ID")) {
      const rival = (await deskAt()).shop;
      for (const reply of [
        await ask(rival.key),
        await ask(shop.key, 999_999_999),
        await ask(shop.key, "abc"),
      ]) {
        expect(reply).toMatchObject({ status: 404, body: oneError("Not found.") });
      }
    }
    expect((await ask(await shop.token({ permissions: [permission] }))).status).toBe(success);
  });

  it("ends and hides a deleted subscription, and shows it only with show_deleted", async () => {
    const { shop, desk } = await deskAt();
    const [kept, gone] = [await desk.create(), await desk.create()];
    const path = `/ecommerce/subscription/${gone.id}`;
    expect(await shop.request("DELETE", path)).toMatchObject({ status: 204, text: "" });
    const list = async (query, ...more) =>
      call("GET", `/ecommerce/subscriptions?${query}`, {
        token: await shop.token({ permissions: ["pull.subscriptions", ...more] }),
      });
    expect((await list("view_deleted=false")).body).toMatchObject({
      data: [kept],
      meta: { pagination: { total: 1 } },
    });
    expect((await list("view_deleted=true")).status).toBe(403);
    expect((await list("view_deleted=true", "show_deleted")).body).toMatchObject({
      data: [{ attributes: { deleted_at: "2027-04-10 00:00:00", is_active: false } }, kept],
      meta: { pagination: { total: 2 } },
    });
    const again = [
      await shop.request("DELETE", path),
      await desk.tryUpdate(gone, {}),
      await desk.tryRenew(gone),
    ];
    expect(again.map(({ status }) => status)).toEqual([404, 404, 404]);
    await desk.cronAt("2027-04-20");
    expect(await shop.taken()).toEqual([3000]);
  });
});

describe("the list", () => {
  let shop, desk, user, a, b, c;
  beforeAll(async () => {
    ({ shop, desk } = await deskAt());
    user = await shop.customer();
    const { order } = await shop.post("/api/orders", { customerId: user.id, reference: "A-1" });
    const paymentMethod = await shop.method(user.id, "ok");
    await shop.method(user.id, "ok");
    a = await desk.create(
      { brand: "south", total_price: 500, currency: "JPY", interval_type: "year", note: "z" },
      { user, order },
    );
    await shop.sleepUntil("2027-04-11");
    const later = {
      start_date: "2027-01-01",
      paid_until: "2027-06-01",
      interval_count: 3,
      total_cycles_paid: 9,
    };
    b = await desk.create(
      { ...later, total_price: 9.5, type: "payment plan", total_cycles_due: 12 },
      { user, paymentMethod },
    );
    c = await desk.create({
      brand: "east",
      paid_until: "2027-05-01",
      interval_type: "day",
      canceled_on: "2027-04-02",
    });
  });

  it("pages, newest first, with totals and links that keep the filters", async () => {
    const base = "https://billing.test/ecommerce/subscriptions";
    const first = `${base}?page=1&limit=10&order_by_column=created_at&order_by_direction=desc`;
    const all = await shop.get("/ecommerce/subscriptions");
    expect(all.data).toEqual([c, b, a]);
    expect(all.included.map(({ type }) => type)).toEqual([
      "user",
      "paymentMethod",
      "user",
      "paymentMethod",
      "order",
      "paymentMethod",
    ]);
    expect(all.meta.pagination).toEqual({
      total: 3,
      count: 3,
      per_page: 10,
      current_page: 1,
      total_pages: 1,
    });
    expect(all.links).toEqual({ self: first, first, last: first });

    const link = (page) =>
      `${base}?page=${page}&limit=1&order_by_column=id&order_by_direction=asc&view_deleted=true`;
    const middle = await shop.get(link(2).replace("https://billing.test", ""));
    expect(middle.data).toEqual([b]);
    expect(middle.meta.pagination).toEqual({
      total: 3,
      count: 1,
      per_page: 1,
      current_page: 2,
      total_pages: 3,
    });
    expect(middle.links).toEqual({
      self: link(2),
      first: link(1),
      prev: link(1),
      next: link(3),
      last: link(3),
    });
    expect(await desk.ids("subscriptions?page=2")).toEqual([]);
  });

  it.each([
    "brands[]=south&brands[]=east",
    "brands%5B0%5D=south&brands%5B1%5D=east",
    "brands=south&brands=east",
  ])("filters by %s", async (query) => {
    const { data, meta } = await shop.get(`/ecommerce/subscriptions?${query}`);
    expect([data, meta.pagination.total]).toEqual([[c, a], 2]);
  });

  it("shows the token's own customer unless another is named", async () => {
    const token = await shop.token({ customerId: user.id, permissions: ["pull.subscriptions"] });
    const own = await call("GET", "/ecommerce/subscriptions", { token });
    const other = await call("GET", `/ecommerce/subscriptions?user_id=${c.relationships.user.data.id}`, {
      token,
    });
    expect([own.body.data, own.body.meta.pagination.total]).toEqual([[b, a], 2]);
    expect(other.body.data).toEqual([c]);
    expect(await desk.ids(`subscriptions?user_id=${bare(user)}&brands[]=north`)).toEqual([b.id]);
    expect(await (await deskAt()).desk.ids(`subscriptions?user_id=${bare(user)}`)).toEqual([]);
  });

  it.each(
    Object.entries({
      id: "abc",
      created_at: "abc",
      updated_at: "abc",
      deleted_at: "abc",
      brand: "cba",
      type: "bac",
      is_active: "cab",
      start_date: "bac",
      paid_until: "acb",
      canceled_on: "abc",
      note: "bca",
      total_price: "bca",
      currency: "abc",
      interval_type: "cba",
      interval_count: "acb",
      total_cycles_due: "acb",
      total_cycles_paid: "acb",
      user_id: "abc",
      product_id: "abc",
      order_id: "bca",
      payment_method_id: "bac",
    }),
  )("orders by %s", async (column, order) => {
    const ascending = [...order].map((name) => ({ a, b, c })[name].id);
    expect(await desk.ids(`subscriptions?order_by_column=${column}&order_by_direction=ASC`)).toEqual(
      ascending,
    );
    expect(await desk.ids(`subscriptions?order_by_column=${column}`)).toEqual(ascending.toReversed());
  });

  it("costs the same at 100,000 subscriptions as at 10,000, and refuses to sort more than that", async () => {
    const { shop, desk } = await deskAt();
    const user = await shop.customer();
    for (let made = 0; made < 12; made++)
      await desk.create({ brand: made % 2 ? "north" : "south" }, { user });
    // Copies with lower ids, so they are counted and sorted but never shown.
    const model = await env.DB.prepare(
      "select * from subscriptions where customer_id = ? and brand = 'north'",
    )
      .bind(numberOf(user.id))
      .first();
    const own = { id: "-i", state: "'{}'", due_at: "null" };
    const columns = Object.keys(model).map((name) => own[name] ?? name);
    const fill = (from, to) =>
      env.DB.batch([
        env.DB.prepare(`with recursive n(i) as (select ? union all select i + 1 from n where i < ?)
          insert into subscriptions select ${columns} from n, subscriptions where id = ?`).bind(
          from,
          to,
          model.id,
        ),
        env.DB.prepare(
          "update subscription_counts set count = count + ? where merchant_id = ? and brand = 'north'",
        ).bind(to - from + 1, shop.id),
      ]);
    const lists = [
      "subscriptions",
      "subscriptions?brands[]=north&brands[]=south",
      "subscriptions?view_deleted=true",
      "failed-subscriptions?type=subscription",
      "failed-billing?type=subscription",
    ];
    const costs = async () => {
      const each = [];
      for (const list of lists) each.push(await costOf(() => desk.ids(list)));
      return each;
    };
    await fill(13, 10_000);
    const small = await costs();
    await fill(10_001, 100_000);
    expect(await costs()).toEqual(small);
    // One call finds a sandbox's key, and one reads the page.
    expect(small.map(({ calls }) => calls)).toEqual([2, 2, 2, 2, 2]);
    expect(Math.max(...small.map(({ read }) => read))).toBeLessThan(200);
    const sorted = "/ecommerce/subscriptions?order_by_column=paid_until";
    expect((await shop.get(sorted)).meta.pagination).toMatchObject({ total: 100_000, count: 10 });
    await desk.create({}, { user });
    expect(sources(await shop.request("GET", sorted))).toEqual(["order_by_column"]);
  });
});

describe("failures", () => {
  it("lists what was cancelled in the window, or is inactive and paid until then", async () => {
    const { shop, desk } = await deskAt("2027-04-10T15:00:00Z");
    const user = await shop.customer();
    const lapsed = (paid_until, more) => desk.create({ is_active: false, paid_until, ...more });
    const canceled = await desk.create({ canceled_on: "2027-04-10 14:00:00", brand: "south" }, { user });
    const both = await lapsed("2027-04-01", { canceled_on: "2027-03-25" });
    const onTheEdge = await lapsed("2027-03-10 00:00:00");
    const tooOld = await lapsed("2027-03-09 23:59:59");
    const plan = await lapsed("2027-04-01", { type: "payment plan", total_cycles_due: 4 });
    await desk.create({ paid_until: "2027-04-10 20:00:00" });
    await shop.delete(`/ecommerce/subscription/${(await lapsed("2027-04-01")).id}`);
    const list = (query) => desk.ids(`failed-subscriptions?type=subscription&${query}`);
    const { data, meta } = await shop.get("/ecommerce/failed-subscriptions?type=subscription");
    expect([data, meta.pagination.total]).toEqual([[onTheEdge, both, canceled], 3]);
    expect(onTheEdge.attributes).toMatchObject({ is_active: false, canceled_on: null });
    expect(await desk.ids("failed-subscriptions?type=payment+plan")).toEqual([plan.id]);
    expect(await list("small_date_time=2027-01-01&big_date_time=2027-03-09")).toEqual([tooOld.id]);
    expect(await list(`user_id=${bare(user)}`)).toEqual([canceled.id]);
    expect(await list("brands[]=north&order_by_column=paid_until&limit=1")).toEqual([both.id]);
  });

  it("lists what last failed to pay in the window, and downloads all of it", async () => {
    const { shop, desk } = await deskAt();
    const { plan: product } = await shop.post("/api/plans", { planName: '=SUM(1,2)\n"Drums"', sku: "@kit" });
    const user = await shop.customer({ token: "decline", email: "+ada@example.com" });
    const { order } = await shop.post("/api/orders", { customerId: user.id, reference: "C-3" });
    const first = await desk.create({ total_price: 128.9 }, { user, product, order });
    const second = await desk.create({ brand: "south" }, { user });
    const plan = await desk.create({ type: "payment plan", total_cycles_due: 3 }, { user });
    const recovers = await shop.customer({ token: "decline" });
    await desk.create({}, { user: recovers });
    await desk.create();
    await desk.cronAt("2027-04-20");
    await shop.method(recovers.id, "ok");

    const { data, included } = await shop.get("/ecommerce/failed-billing?type=subscription");
    const payment = data[1].relationships.failedPayment.data;
    expect(data.map(bare)).toEqual(idsOf(second, first));
    expect(included).toContainEqual({ type: "payment", id: payment.id, attributes: [] });
    expect(await desk.ids("failed-billing?type=payment%20plan")).toEqual([plan.id]);
    expect(await desk.ids("failed-billing?type=subscription&brands[]=south")).toEqual([second.id]);
    expect(await desk.ids("failed-billing?type=subscription&big_date_time=2027-04-19")).toEqual([]);

    const csv = await shop.request("GET", "/ecommerce/failed-billing?type=subscription&csv=true&limit=1");
    const [header, newest, oldest, ...rest] = Papa.parse(csv.text, { skipEmptyLines: true }).data;
    expect(csv.headers.get("content-type")).toBe("text/csv; charset=utf-8");
    expect(csv.headers.get("content-disposition")).toBe('attachment; filename="failed-billing.csv"');
    expect(header.join()).toBe(
      "Subscription ID,Subscription Total Price,Order ID,Email,Product ID,Product Name,Product SKU,Payment ID,Payment Status,Payment Message,Payment Date",
    );
    expect([newest.slice(0, 3), rest]).toEqual([[second.id, "30.00", ""], []]);
    expect(oldest).toEqual([
      ...[first.id, "128.90", bare(order), "'+ada@example.com"],
      ...[bare(product), `'=SUM(1,2)\n"Drums"`, "'@kit"],
      ...[payment.id, "failed", expect.stringMatching(/declined/), "2027-04-20 00:00:00"],
    ]);

    await shop.sleepUntil("2027-05-04T23:00:00Z");
    expect(await desk.ids("failed-billing?type=subscription")).toHaveLength(2);
    await shop.sleepUntil("2027-05-05");
    expect(await desk.ids("failed-billing?type=subscription")).toEqual([]);
  });
});

describe("a CSV download", () => {
  async function* pagesOf(pages) {
    yield* pages;
  }
  const download = (pages, total = 1) =>
    csvDownload({ filename: "x.csv", columns: ["a", "b"], total, advice: "", pages: pagesOf(pages) });

  it("keeps negative numbers as numbers and everything else as text, across pages", async () => {
    const pages = [[[-5, "-12.50"]], [], [["-1+2", " =1"]], [[null, "a,b"]]];
    expect(await download(pages).text()).toBe(`a,b\r\n-5,-12.50\r\n"'-1+2","' =1"\r\n,"a,b"\r\n`);
  });

  it("refuses more rows than one invocation can read", () => {
    expect(() => download([], MAX_CSV_PAGES * CSV_PAGE_SIZE + 1)).toThrow(/at most 450000/);
  });
});

describe("orders", () => {
  it("are recorded for a customer, listed and read", async () => {
    const { shop } = await deskAt();
    const [ada, bob] = [await shop.customer(), await shop.customer()];
    const { status, body } = await shop.request("POST", "/api/orders", {
      customerId: ada.id,
      reference: "A-1",
    });
    const { order: other } = await shop.post("/api/orders", { customerId: bob.id, reference: "B-1" });
    const { order } = body;
    expect([status, order]).toEqual([
      201,
      {
        id: expect.stringMatching(/^order_\d+$/),
        customerId: ada.id,
        reference: "A-1",
        createdAt: "2027-04-10T00:00:00Z",
      },
    ]);
    expect(await shop.all("orders")).toEqual([order, other]);
    expect(await shop.all("orders", { customerId: bob.id })).toEqual([other]);
    expect(await shop.get(`/api/orders/${order.id}`)).toEqual({ order });
    expect((await (await deskAt()).shop.request("GET", `/api/orders/${order.id}`)).status).toBe(404);
    expect((await shop.request("POST", "/api/orders", { customerId: "cust_0", reference: "x" })).status).toBe(
      404,
    );
    expect((await shop.request("POST", "/api/orders", { customerId: ada.id, reference: " " })).status).toBe(
      400,
    );
  });
});
