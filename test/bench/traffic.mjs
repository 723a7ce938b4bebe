// HTTP requests to a server of the benchmark's own, on loopback.
import { Agent, request } from "node:http";

export const CONNECTIONS = 16;

/** A function that sends one request, and resolves to the reply's text. Anything but a 2xx is an error. */
export function clientOf({ port }, token) {
  const agent = new Agent({ keepAlive: true, timeout: 4000 });
  return (method, path, body) =>
    new Promise((resolve, reject) => {
      const json = body !== undefined && typeof body !== "string";
      const headers = {
        ...(token && { Authorization: `Bearer ${token}` }),
        ...(body && { "Content-Type": json ? "application/json" : "text/csv" }),
      };
      const sent = request({ host: "127.0.0.1", port, method, path, headers, agent }, (response) => {
        const chunks = [];
        response.on("data", (chunk) => chunks.push(chunk));
        response.on("end", () => {
          const text = Buffer.concat(chunks).toString();
          if (response.statusCode < 300) resolve(text);
          else reject(new Error(`${method} ${path} answered ${response.statusCode}: ${text.slice(0, 500)}`));
        });
      });
      sent.on("error", reject);
      sent.end(json ? JSON.stringify(body) : body);
    });
}

/** How many seconds `work` takes. */
export async function seconds(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** Requests a second, over `count` calls of `send(connection, turn)` shared among the connections. */
export async function throughput(count, send, connections = CONNECTIONS) {
  const turns = Math.ceil(count / connections);
  const run = async (_, connection) => {
    for (let turn = 0; turn < turns; turn++) await send(connection, turn);
  };
  return (turns * connections) / (await seconds(() => Promise.all(Array.from({ length: connections }, run))));
}

export function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))];
}

export const median = (values) => percentile(values, 0.5);
