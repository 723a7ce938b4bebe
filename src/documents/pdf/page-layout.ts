import {
  type Color,
  endMarkedContent,
  PageSizes,
  type PDFDocument,
  PDFHexString,
  PDFName,
  PDFOperator,
  PDFOperatorNames,
  type PDFPage,
  rgb,
} from "pdf-lib";
import type { Typeface } from "./typeface";

/** How text is set. The colour is written as in CSS. */
export type Style = { face: Typeface; size: number; color: string };

/** A stretch across the page, in points from its left edge. */
export type Extent = { left: number; right: number };

/** Paragraphs set one below another. */
export type Column = Extent & { align?: "right"; paragraphs: [text: string, style: Style][] };

const [WIDTH, HEIGHT] = PageSizes.A4;
const MARGIN = 52;
const LEADING = 1.45;

/** The width between the margins. */
export const BODY: Extent = { left: MARGIN, right: WIDTH - MARGIN };

/** From edge to edge. */
export const BLEED: Extent = { left: 0, right: WIDTH };

/** Where the body of a page ends, in points from its top. The page number stands below. */
export const BOTTOM: number = HEIGHT - MARGIN - 16;

function colorOf(hex: string): Color {
  const channel = (at: number): number => Number.parseInt(hex.slice(at, at + 2), 16) / 255;
  return rgb(channel(1), channel(3), channel(5));
}

function linesOf({ left, right, paragraphs }: Column): { text: string; style: Style }[] {
  return paragraphs.flatMap(([paragraph, style]) =>
    style.face.wrap(paragraph, style.size, right - left).map((text) => ({ text, style })),
  );
}

/** The height of the tallest of these columns. */
export function heightOf(columns: Column[]): number {
  return Math.max(
    ...columns.map((column) =>
      linesOf(column).reduce((height, { style }) => height + style.size * LEADING, 0),
    ),
  );
}

/** A document's pages, filled from the top down. */
export class PageLayout {
  /** How far down the page the next thing goes. */
  top = MARGIN;
  private page: PDFPage;

  constructor(private readonly document: PDFDocument) {
    this.page = document.addPage(PageSizes.A4);
  }

  /** Turns to a new page unless this much still fits. Returns whether it did. */
  makeRoom(height: number): boolean {
    if (this.top + height <= BOTTOM || this.top === MARGIN) return false;
    this.turnTo(this.document.getPages().indexOf(this.page) + 1);
    return true;
  }

  /** Goes to the top of a page, counted from 0, and adds it if it is the next. */
  turnTo(index: number): void {
    this.page = this.document.getPages()[index] ?? this.document.addPage(PageSizes.A4);
    this.top = MARGIN;
  }

  /** Sets columns side by side and moves below the longest. One that outgrows the page goes on to the next. */
  write(columns: Column[]): void {
    const { page, top } = this;
    const ends = columns.map((column) => {
      Object.assign(this, { page, top });
      for (const { text, style } of linesOf(column)) {
        this.makeRoom(style.size * LEADING);
        this.print(text, style, column, this.top);
        this.top += style.size * LEADING;
      }
      return { index: this.document.getPages().indexOf(this.page), top: this.top };
    });
    for (const end of ends.sort((a, b) => a.index - b.index || a.top - b.top).slice(-1)) {
      this.turnTo(end.index);
      this.top = end.top;
    }
  }

  /** Sets one line at a given height. */
  print(
    text: string,
    { face, size, color }: Style,
    place: Extent & Pick<Column, "align">,
    top: number,
  ): void {
    const printable = face.printable(text);
    const x = place.align === "right" ? place.right - face.widthOf(text, size) : place.left;
    // Where a stand-in is printed, copying and searching still find the real text.
    if (printable !== text) {
      const actual = `<</ActualText ${PDFHexString.fromText(text)}>>`;
      this.page.pushOperators(
        PDFOperator.of(PDFOperatorNames.BeginMarkedContentSequence, [PDFName.of("Span"), actual]),
      );
    }
    this.page.setFont(face.font);
    this.page.drawText(printable, { x, y: HEIGHT - top - size * 1.09, size, color: colorOf(color) });
    if (printable !== text) this.page.pushOperators(endMarkedContent());
  }

  /** Fills a box. */
  fill({ left, right }: Extent, top: number, height: number, color: string, radius = 0): void {
    const [across, down, r] = [right - left - 2 * radius, height - 2 * radius, radius];
    const corner = (x: number, y: number): string => (r > 0 ? `a${r} ${r} 0 0 1 ${x} ${y}` : "");
    const path = `M${r} 0h${across}${corner(r, r)}v${down}${corner(-r, r)}h${-across}${corner(-r, -r)}v${-down}${corner(r, -r)}z`;
    this.page.drawSvgPath(path, { x: left, y: HEIGHT - top, color: colorOf(color) });
  }

  /** Draws a line across, with this much space above and below it. */
  rule(span: Extent, color: string, space: number): void {
    this.fill(span, this.top + space, 0.6, color);
    this.top += 2 * space;
  }
}
