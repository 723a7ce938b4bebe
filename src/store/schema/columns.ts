import { integer } from "drizzle-orm/sqlite-core";
import { merchants } from "./merchants";

/** The columns that every record of a merchant starts with. */
export const owned = {
  id: integer().primaryKey(),
  merchantId: integer()
    .notNull()
    .references(() => merchants.id),
};
