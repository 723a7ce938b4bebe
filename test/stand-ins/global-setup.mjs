import { startStandIns } from "./server.mjs";

/** Runs the stand-ins for as long as the tests do. The test configuration makes them each provider's address. */
export default async function setup(project) {
  const { url, close } = await startStandIns();
  project.provide("standIns", url);
  return close;
}
