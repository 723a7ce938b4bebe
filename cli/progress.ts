const WIDTH = 30;

/** A number with thousands separators. */
export const count = (number: number): string => number.toLocaleString("en-US");

/** A progress bar on stderr: redrawn in place on a terminal, and a line for each twentieth in a log. */
export function progressBar(
  label: string,
  total: number,
  unit = "rows",
): { advance(amount: number): void; end(): void } {
  const { isTTY } = process.stderr;
  let done = 0;
  const step = () => Math.floor(((isTTY ? 1000 : 20) * done) / total);
  const draw = () => {
    const bar = "#".repeat(Math.floor((WIDTH * done) / total)).padEnd(WIDTH, "-");
    const line = `${label.padEnd(9)} [${bar}] ${Math.floor((100 * done) / total)}% ${count(done)}/${count(total)} ${unit}`;
    process.stderr.write(isTTY ? `\r${line}` : `${line}\n`);
  };
  if (isTTY && total > 0) draw();
  return {
    advance(amount) {
      const before = step();
      done += amount;
      if (step() > before) draw();
    },
    end: () => isTTY && process.stderr.write("\n"),
  };
}
