/** A local Perennial that is running. */
export type Server = {
  url: string;
  port: number;
  /** Wrangler's process id, which is also that of the process group that holds workerd. */
  pid: number | undefined;
  stateDir: string;
  adminToken: string;
  secretsFile: string;
  /** The Cron Triggers of the configuration. */
  crons: string[];
  /** Runs a trigger, by default the every-minute one. Work that its handler queued may still be under way afterwards. */
  fireCron(cron?: string, time?: number): Promise<void>;
  /** The last lines that wrangler and the Worker printed. */
  output(): string;
  /** Settles when the server has ended, for whatever reason. */
  exited: Promise<void>;
  /** Ends it in good order, and deletes a temporary state folder. */
  stop(): Promise<void>;
  /** Ends it with SIGKILL, and leaves the state folder for a restart. */
  kill(): Promise<void>;
};

export type ServerOptions = {
  /** By default a free one. */
  port?: number;
  /** By default a temporary folder. */
  stateDir?: string;
  /** By default the one kept in the state folder, or a new one. */
  adminToken?: string;
  /** Another wrangler.toml. */
  config?: string;
  /** More variables for the Worker. Not for secrets. */
  vars?: Record<string, string>;
  /** False prints the Worker's log. */
  quiet?: boolean;
  /** Picks lines of that log to leave out. */
  hides?(line: string): boolean;
  /** Abandons the start. */
  signal?: AbortSignal;
  /** Runs as soon as this server holds the port. Wrangler holds requests until the Worker has loaded, so one made here is served first. */
  onListening?(server: Server): Promise<void>;
};

/** Starts a server and waits until `GET /health` answers. It has no demo and fires no cron by itself. */
export function startServer(options?: ServerOptions): Promise<Server>;

/** The address of the server that last ran on this state folder. */
export function lastLocalUrl(stateDir: string): string | undefined;
