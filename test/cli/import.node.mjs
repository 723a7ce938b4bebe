import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import Papa from "papaparse";
import { readParts } from "../../cli/csv-parts.ts";
import { perennial, scratchFolder } from "./support/perennial.mjs";
import { standIn } from "./support/stand-in.mjs";

function fileOf(t, contents) {
  const file = join(scratchFolder(t), "subscribers.csv");
  writeFileSync(file, contents);
  return file;
}

async function partsOf(t, contents, limits) {
  try {
    return [...readParts(fileOf(t, contents), { rows: 2, bytes: 1e6, ...limits })].map(({ text }) => text);
  } catch (error) {
    throw new Error(error.faults.map(({ row, message }) => `Row ${row}: ${message}`).join());
  }
}

const withLineFeeds = (text) => text.replaceAll(/\r\n?/g, "\n");

const head = 'Subscribers, "March"\r\n\r\nID;E-mail;Name\r\n';
const rows = ['1;a@x.test;"Zoë\r\n""€"";"\r\n', '2;b@x.test;5" disk\r\n', "3;c@x.test;Renée"];
const whole = head + rows.join("");
const SAVED_AS = {
  "UTF-8": Buffer.from(whole),
  "UTF-8 with a mark": Buffer.from(`\ufeff${whole}`),
  "UTF-16LE": Buffer.from(`\ufeff${whole}`, "utf16le"),
  "UTF-16BE": Buffer.from(`\ufeff${whole}`, "utf16le").swap16(),
  "UTF-16 with no mark": Buffer.from(whole, "utf16le"),
  "Windows-1252": Buffer.from(whole.replace("€", "\x80"), "latin1"),
};
for (const [encoding, bytes] of Object.entries(SAVED_AS)) {
  test(`each part of a file in ${encoding} repeats the title and header, and holds whole rows`, async (t) => {
    assert.deepEqual(await partsOf(t, bytes), [head + rows[0] + rows[1], head + rows[2]].map(withLineFeeds));
  });
}

test("a file in another code page is refused, and not garbled", async (t) => {
  await assert.rejects(
    partsOf(t, Buffer.from("id,name\n1,\xc8\xe2\xe0\xed\n", "latin1")),
    /Save the file as UTF-8/,
  );
});

test("a part's size is counted in bytes, header included", async (t) => {
  const file = "id,name\n1,éé\n2,ééa";
  assert.deepEqual(await partsOf(t, file, { bytes: 22 }), [file]);
  assert.deepEqual(await partsOf(t, file, { bytes: 21 }), ["id,name\n1,éé\n", "id,name\n2,ééa"]);
  await assert.rejects(partsOf(t, file, { bytes: 14 }), /Row 2: The row is too long/);
});

test("rows and characters that straddle the reader's buffers come through whole", async (t) => {
  const lines = Array.from({ length: 9000 }, (_, at) => `${at}\t"€€€\r${"€".repeat(at % 70)}"\r`);
  const parts = await partsOf(t, `id\tname\r${lines.join("")}`, { rows: 4500 });
  assert.deepEqual(
    parts,
    [lines.slice(0, 4500), lines.slice(4500)].map((half, at) =>
      withLineFeeds(`id\tname\r${half.join("")}`).slice(0, at ? -1 : undefined),
    ),
  );
});

test("blank rows at the end make no part, an open quote is left for the server to name, and a missing header is refused", async (t) => {
  assert.deepEqual(await partsOf(t, "id,name\n1,a\n2,b\n\n,\n"), ["id,name\n1,a\n2,b"]);
  assert.deepEqual(await partsOf(t, 'id,name\n1,a\n2,"b\n3,c\n'), ['id,name\n1,a\n2,"b\n3,c']);
  await assert.rejects(partsOf(t, "1,a\n2,b\n"), /No header row was found/);
});

test("a stray zero byte does not make a file UTF-16, and a false UTF-8 mark is refused", async (t) => {
  assert.deepEqual(await partsOf(t, "id,name\n1,\0a"), ["id,name\n1,\0a"]);
  await assert.rejects(partsOf(t, Buffer.from("\xef\xbb\xbfid,name\n1,\xe9\n", "latin1")), /starts as utf-8/);
});

/** A server that refuses the email "bad" and skips known ids. `faults` maps a request's number to a status. */
async function importer(t, faults = {}) {
  const server = { requests: [], stored: new Map() };
  const url = await standIn(t, async (request) => {
    const query = Object.fromEntries(new URL(request.url).searchParams);
    const records = Papa.parse((await request.text()).trimEnd(), { delimiter: "," }).data;
    const status = faults[server.requests.push({ query, rows: records.length - 2 })];
    if (status) return Response.json({ error: "Not now" }, { status });
    assert.equal(request.headers.get("authorization"), "Bearer sk_test");
    const details = records.flatMap(([, email], at) =>
      email === "bad"
        ? [{ row: at + 1, column: "email", field: "email", message: "Not an email address." }]
        : [],
    );
    if (details.length > 0) return Response.json({ error: "Bad rows", details }, { status: 400 });
    const fresh = records.slice(2).filter(([id]) => !server.stored.has(id));
    if (!query.dryRun) for (const [id, , name] of fresh) server.stored.set(id, name);
    return Response.json({ import: { created: fresh.length, skipped: records.length - 2 - fresh.length } });
  });
  server.import = (contents, ...args) =>
    perennial(["import", fileOf(t, contents), "--url", url, ...args], {
      cwd: scratchFolder(t),
      env: { PERENNIAL_KEY: "sk_test" },
    });
  return server;
}

/** A title, a header and numbered rows, so subscriber n is on row n + 2. `special` replaces some. */
function subscribers(total, special = {}) {
  const lines = Array.from(
    { length: total },
    (_, at) => special[at + 1] ?? `${at + 1},s@x.test,"Two\nlines"`,
  );
  return `Export\nid,email,name\n${lines.join("\n")}\n`;
}

test("a large file is checked whole, then written in parts, and a passing fault is retried", async (t) => {
  const server = await importer(t, { 4: 503 });
  const args = ["--date-order", "dmy", "--price", "a=price_1", "--price", "b=price_2"];
  const { status, stdout, stderr } = await server.import(subscribers(10_001), ...args);
  assert.equal(status, 0, stderr);
  assert.match(stdout, /Created 10,001, and skipped 0/);
  assert.match(stderr, /Importing \[#+\] 100%/);
  const query = { dateOrder: "dmy", prices: "a:price_1,b:price_2" };
  const dry = { ...query, dryRun: "true" };
  assert.deepEqual(server.requests, [
    { query: dry, rows: 10_000 },
    { query: dry, rows: 1 },
    { query, rows: 10_000 },
    { query, rows: 1 },
    { query, rows: 1 },
  ]);
});

test("every bad row is named by its place in the whole file, and nothing is written", async (t) => {
  const server = await importer(t);
  const { status, stderr } = await server.import(
    subscribers(20_005, { 7: "7,bad,A", 10003: "5,s@x.test,B", 20004: "20004,bad,C" }),
  );
  assert.equal(status, 1);
  assert.deepEqual(
    stderr.split("\n").filter((line) => line.startsWith("  ")),
    [
      "  row 9, column email: Not an email address.",
      "  row 10005, column id: Row 7 has the same id.",
      "  row 20006, column email: Not an email address.",
    ],
  );
  assert.equal(server.stored.size, 0);
});

test("an import that breaks off says so, and the same command finishes it", async (t) => {
  const server = await importer(t, { 4: 401 });
  const broken = await server.import(subscribers(10_002));
  assert.equal(broken.status, 1);
  assert.match(broken.stderr, /10,000 were created before this/);
  assert.match((await server.import(subscribers(10_002))).stdout, /Created 2, and skipped 10,000/);
});

test("a dry run writes nothing, and a small file needs one request", async (t) => {
  const server = await importer(t);
  const file = Buffer.from("Export\nid,email,name\n1,s@x.test,\x80 \x8aimon\n", "latin1");
  assert.match((await server.import(file, "--dry-run")).stdout, /would create 1 and skip 0/);
  assert.equal(server.stored.size, 0);
  assert.equal((await server.import(file)).status, 0);
  assert.deepEqual([...server.stored], [["1", "€ Šimon"]]);
  assert.equal(server.requests.length, 2);
});

test("headings are found as the server finds them, however they are spelled", async (t) => {
  const file = "Subscription ID,Email address,Full name\n1,a@x.test,A";
  assert.deepEqual([...readParts(fileOf(t, file))][0].rows, [{ number: 2, id: "1" }]);
});

test("a wide file is cut before a part has too many cells", async (t) => {
  const header = "id,email,name\n";
  const parts = await partsOf(t, `${header}1,a,b\n2,c,d\n3,e,f\n`, { rows: 100, cells: 9 });
  assert.deepEqual(parts, [`${header}1,a,b\n2,c,d\n`, `${header}3,e,f`]);
});
