import { execFile } from "node:child_process";
import { promisify } from "node:util";

/** Pastes the greeting's requests into a shell, and gives their replies. */
export async function paste(greeting) {
  const script = greeting
    .match(/^ {2}.*/gm)
    .join("\n")
    .replaceAll("curl ", "curl --silent --noproxy '*' --write-out '\\n' ");
  const { stdout } = await promisify(execFile)("sh", ["-e", "-c", script]);
  return stdout
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}
