import { PDFDocument } from "pdf-lib";
import { BLEED, BODY, BOTTOM, type Column, heightOf, PageLayout, type Style } from "../pdf/page-layout";
import { embedTypeface } from "../pdf/typeface";
import { PALETTE, TONES } from "./palette";
import type { DocumentView, Total } from "./view";

type Styles = Record<"title" | "issuer" | "headline" | "text" | "strong" | "small" | "badge", Style>;

const GAP = 22;
const MIDDLE = (BODY.left + BODY.right) / 2;
const TOTALS = { left: MIDDLE - 30, right: BODY.right };

async function stylesFor(document: PDFDocument): Promise<Styles> {
  const regular = await embedTypeface(document, "regular");
  const bold = await embedTypeface(document, "bold");
  const { ink, muted, brand } = PALETTE;
  return {
    title: { face: bold, size: 22, color: ink },
    issuer: { face: bold, size: 13, color: brand },
    headline: { face: bold, size: 13, color: ink },
    text: { face: regular, size: 9.5, color: ink },
    strong: { face: bold, size: 9.5, color: ink },
    small: { face: regular, size: 8.5, color: muted },
    badge: { face: bold, size: 8.5, color: ink },
  };
}

function writeHeading(
  layout: PageLayout,
  { title, issuer, facts, parties }: DocumentView,
  styles: Styles,
): void {
  const { small, strong, text } = styles;
  layout.fill(BLEED, 0, 6, PALETTE.brand);
  layout.print(title, styles.title, BODY, layout.top);
  layout.top += 9;
  layout.write([{ ...BODY, left: MIDDLE, align: "right", paragraphs: [[issuer, styles.issuer]] }]);
  layout.top += GAP;

  const quarter = (BODY.right - BODY.left) / 4;
  layout.write(
    facts.map(({ label, value }, index) => ({
      left: BODY.left + index * quarter,
      right: BODY.left + (index + 1) * quarter - 8,
      paragraphs: [
        [label, small],
        [value, strong],
      ],
    })),
  );
  layout.top += GAP;

  layout.write(
    parties.map(({ label, name, details }, index) => ({
      ...(index === 0 ? { ...BODY, right: MIDDLE - GAP } : { ...BODY, left: MIDDLE }),
      paragraphs: [[label, small], [name, strong], ...details.map((line): [string, Style] => [line, text])],
    })),
  );
  layout.top += GAP;
}

function writeHeadline(layout: PageLayout, { headline, status }: DocumentView, styles: Styles): void {
  const [height, inset] = [44, 14];
  layout.makeRoom(height);
  const { top } = layout;
  layout.fill(BODY, top, height, PALETTE.wash, 6);
  layout.print(headline, styles.headline, { ...BODY, left: BODY.left + inset }, top + 12.5);
  if (status) {
    const { ink, wash } = TONES[status.tone];
    const right = BODY.right - inset;
    const left = right - styles.badge.face.widthOf(status.label, styles.badge.size) - 20;
    layout.fill({ left, right }, top + 13, 18, wash, 9);
    layout.print(status.label, { ...styles.badge, color: ink }, { left: left + 10, right }, top + 15.8);
  }
  layout.top += height + GAP;
}

/** Text on the left, which makes way for an amount on the right. */
function rowOf(left: number, paragraphs: Column["paragraphs"], amount: string, style: Style): Column[] {
  const edge = BODY.right - style.face.widthOf(amount, style.size) - 1;
  return [
    { left, right: edge - GAP, paragraphs },
    { ...BODY, left: edge, align: "right", paragraphs: [[amount, style]] },
  ];
}

function writeLines(layout: PageLayout, { lines }: DocumentView, { small, text }: Styles): void {
  for (const [index, { description, note, amount }] of lines.entries()) {
    const paragraphs: Column["paragraphs"] = [
      [description, text],
      [note, small],
    ];
    const row = rowOf(BODY.left, paragraphs, amount, text);
    const first = index === 0;
    if (layout.makeRoom(heightOf(row) + (first ? 30 : 0)) || first) {
      layout.write(rowOf(BODY.left, [["Description", small]], "Amount", small));
      layout.rule(BODY, PALETTE.ink, 6);
    }
    layout.write(row);
    layout.rule(BODY, PALETTE.line, 6);
  }
}

function writeTotals(layout: PageLayout, { totals }: DocumentView, { text, strong, small }: Styles): void {
  const styles: Record<Total["kind"], Style> = { part: text, sum: strong, aside: small };
  const rows = totals.map(({ label, amount, kind }) => ({
    kind,
    columns: rowOf(TOTALS.left, [[label, styles[kind]]], amount, styles[kind]),
  }));
  layout.top += 4;
  layout.makeRoom(rows.reduce((height, { columns }) => height + heightOf(columns) + 8, 0));
  for (const { kind, columns } of rows) {
    layout.makeRoom(heightOf(columns) + 8);
    if (kind === "sum") layout.rule(TOTALS, PALETTE.line, 2.5);
    layout.write(columns);
    layout.top += 4;
  }
}

/** The document as a PDF on A4. The same view always gives the same bytes. */
export async function pdfOf(view: DocumentView): Promise<Uint8Array> {
  const document = await PDFDocument.create({ updateMetadata: false });
  document.setTitle(view.title);
  document.setAuthor(view.issuer);
  document.setProducer("Perennial");
  document.setLanguage("en");
  document.setCreationDate(new Date(view.issuedAt));

  const styles = await stylesFor(document);
  const layout = new PageLayout(document);
  for (const write of [writeHeading, writeHeadline, writeLines, writeTotals]) write(layout, view, styles);
  if (view.footer) {
    layout.top += GAP;
    layout.write([{ ...BODY, paragraphs: view.footer.split("\n").map((line) => [line, styles.small]) }]);
  }

  const count = document.getPageCount();
  for (let index = 0; index < count; index++) {
    layout.turnTo(index);
    layout.print(view.title, styles.small, BODY, BOTTOM + 20);
    layout.print(`Page ${index + 1} of ${count}`, styles.small, { ...BODY, align: "right" }, BOTTOM + 20);
  }
  return document.save({ objectsPerTick: Infinity });
}
