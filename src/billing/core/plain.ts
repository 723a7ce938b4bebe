/**
 * Copies plain data, several times faster than `structuredClone`. Fields in `shared` are used as they are and not
 * copied.
 */
export function deepCopy<T>(value: T, shared?: Partial<T>): T {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map((entry) => deepCopy(entry)) as T;
  const fields = { ...value };
  for (const key in fields) {
    const field = fields[key];
    if (typeof field === "object" && field !== null)
      fields[key] = (shared?.[key] ?? deepCopy(field)) as typeof field;
  }
  return fields;
}

/** Whether plain data is the same all the way down. As in JSON, a missing field is an undefined one. */
export function deepEqual(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return false;
  if (Array.isArray(a) || Array.isArray(b)) {
    return (
      Array.isArray(a) &&
      Array.isArray(b) &&
      a.length === b.length &&
      a.every((entry, index) => deepEqual(entry, b[index]))
    );
  }
  const [left, right] = [a, b] as [Record<string, unknown>, Record<string, unknown>];
  for (const key in left) if (!deepEqual(left[key], right[key])) return false;
  for (const key in right) if (right[key] !== undefined && !Object.hasOwn(left, key)) return false;
  return true;
}

/** The object without its undefined fields. */
export function definedFields<T extends object>(fields: T): Partial<T> {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as Partial<T>;
}
