import type { Time } from "../core/calendar";

/** Something that a subscription has to do at a given time. */
export type Task = { at: Time; run: () => void };
