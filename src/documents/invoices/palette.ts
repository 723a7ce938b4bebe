/** The colours of a document, in HTML and in PDF. */
export const PALETTE = {
  ink: "#17221d",
  muted: "#58665f",
  line: "#e1e6e2",
  wash: "#f6f8f6",
  brand: "#176b4a",
} as const;

/** The text and the background of a status. */
export const TONES = {
  good: { ink: "#0f5238", wash: "#e4f3eb" },
  warn: { ink: "#81500a", wash: "#fcf2da" },
  bad: { ink: "#b0291f", wash: "#fcebe9" },
  plain: { ink: "#46534c", wash: "#eaeeeb" },
} as const;
