/** Continues to the program's end, and returns what `look` finds at each stop on the way. */
export async function atEachStop(client, look) {
  const found = [];
  const ended = new Promise((resolve) => client.once('terminated', () => resolve(undefined)));
  for (;;) {
    const stop = await Promise.race([client.go('continue'), ended]);
    if (!stop) return found;
    found.push(await look(stop));
  }
}

export function valuesAtStops(client, expression) {
  return atEachStop(client, () => client.valueOf(expression));
}
