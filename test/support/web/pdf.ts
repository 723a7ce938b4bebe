import fontkit from "@pdf-lib/fontkit";
import { decodePDFRawStream, PDFDocument, PDFName } from "pdf-lib";

const bytesOf = (stream) => decodePDFRawStream(stream).decode();
const textOf = (stream) => new TextDecoder().decode(bytesOf(stream));
const at = (dictionary, ...keys) => keys.reduce((value, key) => value.lookup(PDFName.of(key)), dictionary);
const unitsOf = (hex) => (hex.match(/.{4}/g) ?? []).map((unit) => Number.parseInt(unit, 16));

function fontOf(dictionary) {
  const pairs = textOf(at(dictionary, "ToUnicode"))
    .split("beginbfchar")[1]
    .matchAll(/<(\w+)> <(\w+)>/g);
  const file = at(at(dictionary, "DescendantFonts").lookup(0), "FontDescriptor", "FontFile2");
  return {
    letters: new Map([...pairs].map(([, id, hex]) => [unitsOf(id)[0], String.fromCharCode(...unitsOf(hex))])),
    face: fontkit.create(bytesOf(file)),
  };
}

/** Each page's lines as a viewer finds them: their text, where they start and end, and their glyphs' outlines. */
export async function readPdf(bytes) {
  const fonts = new Map();
  return (await PDFDocument.load(bytes)).getPages().map(({ node }) => {
    const content = node
      .Contents()
      .asArray()
      .map((ref) => textOf(node.context.lookup(ref)));
    const runs = content.join("\n").matchAll(/\/(\S+) (\S+) Tf\n.* TL\n1 0 0 1 (\S+) (\S+) Tm\n<(\w*)> Tj/g);
    return [...runs].map(([, name, size, x, y, hex]) => {
      const dictionary = at(node.Resources(), "Font", name);
      if (!fonts.has(dictionary)) fonts.set(dictionary, fontOf(dictionary));
      const { letters, face } = fonts.get(dictionary);
      const glyphs = unitsOf(hex).map((id) => face.getGlyph(id));
      const width = glyphs.reduce((total, glyph) => total + (glyph.advanceWidth * size) / face.unitsPerEm, 0);
      return {
        text: glyphs.map(({ id }) => letters.get(id)).join(""),
        left: Number(x),
        right: Number(x) + width,
        baseline: Number(y),
        outlines: () => glyphs.map(({ path }) => path.toSVG()),
      };
    });
  });
}
