/** A customer's default method is the newest that is not dedicated to particular subscriptions. */
export function defaultMethodOf<Method extends { id: number; dedicated: true | null }>(
  methods: Method[],
): Method | undefined {
  return methods.filter(({ dedicated }) => !dedicated).sort((a, b) => b.id - a.id)[0];
}
