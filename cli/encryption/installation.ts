/** The Worker's key secrets to change. Null deletes the spare. */
export type KeyChange = { ENCRYPTION_KEY?: string; SPARE_ENCRYPTION_KEY: string | null };

/** A Perennial whose keys can be changed: the local one, or a deployment. */
export type Installation = {
  /** The file that holds the kept secrets. */
  file: string;
  kept(): Record<string, string>;
  /** Changes the kept secrets in one write. Null deletes one. */
  keep(changes: Record<string, string | null>): void;
  /** Where the Worker answers, and the token to call it with. */
  connect(): Promise<{ url: string; adminToken: string }>;
  /** Changes the Worker's keys in one step. */
  setKeys(change: KeyChange): Promise<void>;
  /** Waits until nothing runs with the keys that the Worker had before. */
  settle(): Promise<void>;
  close(): Promise<void>;
};
