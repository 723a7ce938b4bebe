// Splits a stream of SQL into statements, holding no more than one at a time.
import { Failure } from "../failure";

/** What ends each kind of quotation or comment. A doubled quote reads as two quotations side by side. */
const CLOSERS: Record<string, string> = { "'": "'", '"': '"', "`": "`", "[": "]", "--": "\n", "/*": "*/" };

/** Far more than D1's largest row takes, even as hex. */
const LONGEST_STATEMENT = 16_000_000;

/** The statements of a text, without the comments between them. Fails if the text ends inside one. */
export async function* splitStatements(chunks: AsyncIterable<string>): AsyncGenerator<string> {
  const marks = /['"`[;]|--|\/\*/g;
  let text = "";
  let read = 0;
  for await (const chunk of endingInNewline(chunks)) {
    text += chunk;
    for (;;) {
      marks.lastIndex = read;
      const found = marks.exec(text);
      if (!found) break;
      const [mark] = found;
      const closer = CLOSERS[mark] ?? "";
      const closedAt = text.indexOf(closer, found.index + mark.length);
      if (closedAt < 0) break;
      read = closedAt + closer.length;

      const ends = mark === ";" && !isInsideTrigger(text.slice(0, read));
      const isLoneComment = (mark === "--" || mark === "/*") && text.slice(0, found.index).trim() === "";
      if (ends) yield withoutNul(text.slice(0, read).trim());
      if (ends || isLoneComment) [text, read] = [text.slice(read), 0];
    }
    if (text.length > LONGEST_STATEMENT) throw new Failure("a statement never ends");
  }
  if (text.trim() !== "") throw new Failure("it ends in the middle of a statement");
}

async function* endingInNewline(chunks: AsyncIterable<string>): AsyncGenerator<string> {
  yield* chunks;
  yield "\n";
}

function isInsideTrigger(sql: string): boolean {
  return /^\s*CREATE\s+TRIGGER\b/i.test(sql) && !/;\s*END\s*;$/i.test(sql);
}

/** D1's export leaves NUL in a string as it is, and SQLite would take it for the end of the statement. */
function withoutNul(sql: string): string {
  if (!sql.includes("\0")) return sql;
  return sql.replace(/'[^']*(?:''[^']*)*'/g, (literal) => {
    if (!literal.includes("\0")) return literal;
    return `CAST(X'${Buffer.from(literal.slice(1, -1).replaceAll("''", "'")).toString("hex")}' AS TEXT)`;
  });
}
