import { once } from "node:events";
import { type AddressInfo, connect, createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

/** A loopback port that nothing listens on. */
export async function freePort(): Promise<number> {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}

/** Whether something accepts connections on this port of one loopback address. */
export function isListeningOn(host: "127.0.0.1" | "::1", port: number): Promise<boolean> {
  const socket = connect(port, host);
  return once(socket, "connect").then(
    () => Boolean(socket.destroy()),
    () => false,
  );
}

/** Whether something accepts connections on this port of `localhost`, by IPv4 or IPv6. */
export async function isListening(port: number): Promise<boolean> {
  return (await isListeningOn("127.0.0.1", port)) || isListeningOn("::1", port);
}

/** Whether the port is free, or comes free in the moment that a killed server needs to let go of it. */
export async function comesFree(port: number): Promise<boolean> {
  for (let tries = 0; tries < 30; tries++) {
    if (!(await isListening(port))) return true;
    await sleep(50);
  }
  return false;
}
