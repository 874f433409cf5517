/** Gives a function that finds the lowest of `addresses` above its argument. */
export function nextAbove(addresses: readonly number[]): (address: number) => number | undefined {
  const sorted = Float64Array.from(addresses).sort();
  return (address) => {
    let low = 0;
    let high = sorted.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (sorted[middle] > address) high = middle;
      else low = middle + 1;
    }
    return sorted.at(low);
  };
}
