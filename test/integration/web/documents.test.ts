import semiBold from "@expo-google-fonts/inter/600SemiBold/Inter_600SemiBold.ttf";
import fontkit from "@pdf-lib/fontkit";
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { pdfOf } from "../../../src/documents/invoices/pdf";
import { download } from "../../support/files";
import { monthly } from "../../support/prices";
import { call, sandboxAt } from "../../support/shop";
import { readPdf } from "../../support/web/pdf";

const A4_WIDTH = 595.28;

/** A document's text with "|" between its pieces: first as HTML, then as PDF. */
async function printed(shop, path) {
  const { text } = await shop.request("GET", `${path}/html`);
  const pages = await readPdf(await download(shop, `${path}/pdf`));
  return [
    text.split("<body>")[1].replace(/(<[^>]+>)+/g, "|"),
    `|${pages
      .flat()
      .map((line) => line.text)
      .join("|")}|`,
  ];
}

async function expectPrinted(shop, path, ...passages) {
  for (const text of await printed(shop, path))
    for (const passage of passages) expect(text).toContain(`|${passage}|`);
}

async function invoiceOf(shop, price, options) {
  const [invoice] = await shop.invoices(await shop.subscribe(price, options));
  return { ...invoice, path: `/api/invoices/${invoice.id}` };
}

function expectWithinMargins(pages) {
  for (const { text, left, right, baseline } of pages.flat()) {
    expect(left, text).toBeGreaterThanOrEqual(50);
    expect(right, text).toBeLessThanOrEqual(A4_WIDTH - 50);
    expect(baseline, text).toBeGreaterThan(30);
  }
}

describe("an invoice", () => {
  test("prints both parties as they were when it was issued, with its discount and tax", async () => {
    const shop = await sandboxAt("2027-03-01");
    const invoiceDetails = {
      name: "Fernhill B.V.",
      city: "Delft",
      postalCode: "2611",
      country: "NL",
      taxId: "NL1B01",
      footer: "Thank you",
    };
    await shop.patch("/api/merchant", { invoiceDetails });
    await shop.post("/api/tax-rates", { name: "VAT", country: "BE", percent: 21 });
    await shop.post("/api/coupons", { code: "OFF", amountOffCents: 1500, currency: "USD", duration: "once" });
    const customer = {
      name: "Zoë Claes",
      billingAddressLine1: "Meir 1",
      billingCountry: "BE",
      taxId: "BE0123",
      token: null,
    };
    const { path, customerId } = await invoiceOf(shop, await shop.price(monthly(8000)), {
      customer,
      couponCode: "OFF",
    });
    await shop.patch(`/api/customers/${customerId}`, { name: "Someone Else" });
    await shop.patch("/api/merchant", { invoiceDetails: { name: "Renamed" } });
    await expectPrinted(
      shop,
      path,
      "Invoice 1",
      "From|Fernhill B.V.|2611 Delft|Netherlands|Tax ID NL1B01",
      "To|Zoë Claes|Meir 1|Belgium|customer1@example.com|Tax ID BE0123",
      "USD 78.65 due 15 Mar 2027|Open",
      "Pro|1 Mar 2027 – 1 Apr 2027|USD 80.00",
      "Subtotal|USD 80.00|Discount|USD -15.00|VAT 21% on USD 65.00|USD 13.65|Total|USD 78.65|Amount due|USD 78.65",
      "Thank you",
    );
  });

  test("shows each rate, and tax that is included apart from the sum", async () => {
    const shop = await sandboxAt("2027-03-01");
    await shop.post("/api/tax-rates", { name: "GST", country: "CA", percent: 5 });
    await shop.post("/api/tax-rates", { name: "QST", country: "CA", region: "QC", percent: "9.975" });
    const customer = { billingCountry: "CA", billingRegion: "QC" };
    const added = await invoiceOf(shop, await shop.price(monthly(20000)), { customer });
    await expectPrinted(
      shop,
      added.path,
      "GST 5% on USD 200.00|USD 10.00|QST 9.975% on USD 200.00|USD 19.95|Total|USD 229.95",
    );
    const gross = await invoiceOf(shop, await shop.price(monthly(10500), { taxInclusive: true }), {
      customer: { billingCountry: "CA" },
    });
    await expectPrinted(
      shop,
      gross.path,
      "USD 105.00 paid on 1 Mar 2027|Paid",
      "Subtotal|USD 105.00|Total|USD 105.00|Includes GST 5% on USD 100.00|USD 5.00|Paid|USD -105.00|Amount due|USD 0.00",
    );
  });

  test.each([
    ["JPY", "JPY 1,234,567"],
    ["KWD", "KWD 1,234.567"],
  ])("in %s has that currency's decimals", async (currency, total) => {
    const shop = await sandboxAt("2027-03-01");
    const { path } = await invoiceOf(shop, await shop.price(monthly(1234567), { currency }));
    await expectPrinted(shop, path, `Total|${total}`);
  });

  test("that is void asks for nothing", async () => {
    const shop = await sandboxAt("2027-03-01");
    const { path } = await invoiceOf(shop, await shop.price(monthly(900)), { customer: { token: null } });
    await shop.post(`${path}/void`);
    await expectPrinted(
      shop,
      path,
      "This invoice is void. Nothing is due.|Void",
      "Voided|USD -9.00|Amount due|USD 0.00",
    );
  });

  test("is a file that only its merchant's readers of invoices get, and always the same one", async () => {
    const [shop, other] = [await sandboxAt("2027-03-01"), await sandboxAt("2027-03-01")];
    const { path } = await invoiceOf(shop, await shop.price(monthly(900)));
    const { headers } = await shop.request("GET", `${path}/pdf`);
    expect(headers.get("content-type")).toBe("application/pdf");
    expect(headers.get("content-disposition")).toBe('inline; filename="invoice-1.pdf"');
    expect(await download(shop, `${path}/pdf`)).toEqual(await download(shop, `${path}/pdf`));
    const token = await shop.token({ permissions: ["pull.customers"] });
    for (const format of ["pdf", "html"]) {
      expect((await other.request("GET", `${path}/${format}`)).status).toBe(404);
      expect((await call("GET", `${path}/${format}`, { token })).status).toBe(403);
    }
  });

  test("as HTML escapes what users wrote, and allows only its own styles", async () => {
    const shop = await sandboxAt("2027-03-01", { name: "</title><i>Shop" });
    const price = await shop.price(monthly(900), { planName: "<b>Pro</b>" });
    const { path } = await invoiceOf(shop, price, { customer: { name: "<script>alert(1)</script>" } });
    const { text, headers } = await shop.request("GET", `${path}/html`);
    expect(text).not.toMatch(/<script|<b>|<i>/);
    expect(text).toContain("&lt;script&gt;alert(1)&lt;/script&gt;");
    const digest = await crypto.subtle.digest(
      "SHA-256",
      new TextEncoder().encode(/<style>(.*)<\/style>/s.exec(text)[1]),
    );
    const hash = btoa(String.fromCharCode(...new Uint8Array(digest)));
    expect(headers.get("content-security-policy")).toContain(
      `default-src 'none'; style-src 'sha256-${hash}';`,
    );
  });
});

test("a credit note names its invoice and where the credit went, and the next invoice shows the balance", async () => {
  const shop = await sandboxAt("2027-11-01");
  const subscription = await shop.subscribe(await shop.price(monthly(1400)), { quantity: 5 });
  await shop.advance("2027-11-16");
  await shop.act(subscription, "change", {
    priceId: (await shop.price(monthly(4000))).id,
    quantity: 1,
    when: "now",
  });
  await shop.advance("2027-12-01");
  const [note] = await shop.all("credit-notes");
  await expectPrinted(
    shop,
    `/api/credit-notes/${note.id}`,
    "Credit note 1",
    "Corrects invoice|1 of 1 Nov 2027",
    "Unused time on 5 × Pro|16 Nov 2027 – 1 Dec 2027|USD 35.00",
    "Total credit|USD 15.00|Added to your balance|USD 15.00",
  );
  const [, next] = await shop.invoices(subscription);
  const settlement = "Total|USD 40.00|Balance applied|USD -15.00|Paid|USD -25.00|Amount due|USD 0.00";
  await expectPrinted(shop, `/api/invoices/${next.id}`, settlement);
  expect(
    (await (await sandboxAt("2027-11-01")).request("GET", `/api/credit-notes/${note.id}/pdf`)).status,
  ).toBe(404);
});

describe("a PDF", () => {
  const sheetWith = (name, more) => ({
    title: "Invoice 1",
    issuedAt: 0,
    issuer: name,
    status: null,
    headline: "USD 1.00 due",
    facts: [{ label: "Number", value: "1" }],
    parties: [{ label: "To", name, details: [] }],
    lines: [{ description: name, note: "March", amount: "USD 1.00" }],
    totals: [{ label: "Total", amount: "USD 1.00", kind: "sum" }],
    footer: name,
    ...more,
  });
  const pagesOf = async (name, more) => readPdf(await pdfOf(sheetWith(name, more)));

  test("draws accented Latin, Greek and Cyrillic with the font's own outlines, and gives them back as text", async () => {
    const names = [
      "Łukasz Żółć-Müller (office)",
      "Nguyễn Thị Şğİı ßøÆ",
      "Ελένη Παπαδοπούλου ΐΩ",
      "Ёлкин Ґалина Ђурђевић",
      "AΑА oοо",
    ];
    const face = fontkit.create(new Uint8Array(semiBold));
    const parties = names.map((name) => ({ label: "To", name: name.normalize("NFD"), details: [] }));
    const lines = (await pagesOf("Shop", { parties })).flat();
    for (const name of names) {
      const drawn = lines.find(({ text }) => text === name)?.outlines();
      expect(drawn, name).toEqual(
        [...name].map((letter) => face.glyphForCodePoint(letter.codePointAt(0)).path.toSVG()),
      );
    }
  });

  test("prints a box for a letter that the font lacks", async () => {
    expect((await pagesOf("山田 😀 Ann\u200b\tLee")).flat().map(({ text }) => text)).toContain(
      "□□ □ Ann Lee",
    );
  });

  test("keeps any name between the margins", async () => {
    const examples = [
      ["W".repeat(255)],
      ["नमस्ते محمد ไทย 한글"],
      ["\u202e\n\r\0\ud800"],
      ["﷽".repeat(255)],
      ["e".padEnd(200, "\u0301")],
    ];
    await fc.assert(
      fc.asyncProperty(fc.string({ unit: "binary", maxLength: 255 }), async (name) =>
        expectWithinMargins(await pagesOf(name)),
      ),
      { seed: 6, numRuns: 15, examples },
    );
  });

  test("goes on over as many pages as its lines need, each with the headings and its number", async () => {
    const lines = Array.from({ length: 60 }, (_, index) => ({
      description: `Item ${index}`,
      note: "March",
      amount: "USD 1.00",
    }));
    const pages = await pagesOf("Shop", { lines, footer: "Terms\n".repeat(100) });
    const texts = pages.map((page) => page.map(({ text }) => text));
    expectWithinMargins(pages);
    expect(texts.flat().filter((text) => text.startsWith("Item"))).toEqual(
      lines.map(({ description }) => description),
    );
    expect(texts.flat().filter((text) => text === "Terms")).toHaveLength(100);
    expect(pages.length).toBeGreaterThan(3);
    for (const [index, page] of texts.entries()) {
      expect(page).toContain(`Page ${index + 1} of ${pages.length}`);
      expect(page.includes("Description")).toBe(page.includes("March"));
    }
  });
});
