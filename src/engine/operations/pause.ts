/** What is known of a database that has gone back in time. */
export type Loss = {
  /** The last id that it had given out, and the one that it was then moved on to. */
  lastId: number;
  skippedTo: number;
  /** Set if `perennial restore` loaded it. */
  restoreId: number | null;
};

/** How far the reading of the providers has got: to a page of this gateway, or with no page, past it. */
export type RecoveryCursor = { gatewayId: number; page?: string };

export const PAUSE_REASONS = ["requested", "restoring", "restored", "rewound"] as const;

/** Why no money is being moved, and since what real time. */
export type Pause =
  | { reason: "requested" | "restoring"; since: number }
  | { reason: "restored" | "rewound"; since: number; loss: Loss; cursor: RecoveryCursor | "done" | null };

const MESSAGES: Record<Pause["reason"], string> = {
  requested: "Billing is paused. Nobody is charged until `perennial resume` is run",
  restoring: "A backup is being loaded. Nothing can be changed until `perennial restore` has finished",
  restored:
    "Billing is paused, because the database was restored from a backup. Nobody is charged until `perennial resume` is run",
  rewound:
    "Billing is paused, because the database has gone back in time. Nobody is charged until `perennial resume` is run",
};

/** The pause in a sentence. */
export function describePause({ reason }: Pause): string {
  return MESSAGES[reason];
}

/** Whether charges may have been lost that their subscriptions have not yet been told of. */
export function isRecovering(pause: Pause | null): boolean {
  return pause !== null && "loss" in pause && pause.cursor !== "done";
}
