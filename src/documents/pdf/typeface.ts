// The font is Inter, © 2020 The Inter Project Authors, under the SIL Open Font License 1.1.
import regular from "@expo-google-fonts/inter/400Regular/Inter_400Regular.ttf";
import semiBold from "@expo-google-fonts/inter/600SemiBold/Inter_600SemiBold.ttf";
import fontkit from "@pdf-lib/fontkit";
import type { PDFDocument, PDFFont } from "pdf-lib";

/** One weight of the font, embedded in a document. */
export type Typeface = {
  font: PDFFont;
  /** The text with a stand-in for each character that the font lacks. */
  printable(text: string): string;
  widthOf(text: string, size: number): number;
  /** Breaks text into lines no wider than `width`: between words, or within one that is wider itself. */
  wrap(text: string, size: number, width: number): string[];
};

const STAND_IN = "□";

/** Each character keeps one glyph of its own, so text can be measured letter by letter and copied out again. */
const PLAIN = { calt: false, ccmp: false, liga: false, locl: false, kern: false, frac: false, mark: false };

/** Text on one line, with its accents composed and nothing invisible left in it. */
function tidy(text: string): string {
  return text
    .toWellFormed()
    .normalize("NFC")
    .replace(/\p{Cf}|\p{Variation_Selector}/gu, "")
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim();
}

/**
 * Opens a font whose subsets keep whole glyph offsets. Left to itself, fontkit stores those of a small subset
 * halved, which blanks the glyphs that start on an odd byte, as about half of Inter's do.
 */
function openFont(bytes: Uint8Array): fontkit.Font {
  const face = fontkit.create(bytes);
  const subset = face.createSubset();
  const loca = { version: 1, offsets: [] };
  Object.defineProperty(subset, "loca", { get: () => loca, set: (fresh) => Object.assign(loca, fresh) });
  return Object.assign(face, { createSubset: () => subset });
}

/** Embeds those glyphs of one weight that the document comes to use. */
export async function embedTypeface(document: PDFDocument, weight: "regular" | "bold"): Promise<Typeface> {
  const bytes = new Uint8Array(weight === "bold" ? semiBold : regular);
  const face = openFont(bytes);
  document.registerFontkit({ create: () => face });
  const font = await document.embedFont(bytes, { subset: true, features: PLAIN });
  const has = (text: string): boolean =>
    [...text].every((character) => face.hasGlyphForCodePoint(character.codePointAt(0) ?? 0));

  const printable = (text: string): string =>
    text.replace(/[^ -~]/gu, (character) => {
      if (has(character)) return character;
      const plain = character.normalize("NFKD").replace(/\p{M}/gu, "");
      return has(plain) ? plain : STAND_IN;
    });

  const widths = new Map<string, number>();
  const widthOf = (text: string, size: number): number =>
    [...text].reduce((total, character) => {
      const width = widths.get(character) ?? font.widthOfTextAtSize(printable(character), 1);
      widths.set(character, width);
      return total + width * size;
    }, 0);

  function wrap(text: string, size: number, width: number): string[] {
    const lines: string[] = [];
    let line = "";
    for (const word of tidy(text).split(" ")) {
      const pieces = widthOf(word, size) > width ? [...word] : [word];
      for (const [index, piece] of pieces.entries()) {
        const longer = index === 0 && line !== "" ? `${line} ${piece}` : line + piece;
        const fits = line === "" || widthOf(longer, size) <= width;
        if (!fits) lines.push(line);
        line = fits ? longer : piece;
      }
    }
    return [...lines, line];
  }

  return { font, printable, widthOf, wrap };
}
