/** Workers keep six connections open at once, and queue the rest. */
const CONNECTIONS = 6;

/** Does the work for each item, a few at a time. The results are in the items' order. */
export async function fanOut<Item, Result>(
  items: Item[],
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  const queue = items.entries();
  const connection = async (): Promise<void> => {
    for (const [index, item] of queue) results[index] = await work(item);
  };
  await Promise.all(Array.from({ length: CONNECTIONS }, connection));
  return results;
}
