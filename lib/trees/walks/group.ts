/** Groups the numbers below `count` by a key below `keys`. */
export function groupBy(
  count: number,
  keys: number,
  keyOf: ArrayLike<number>,
): { offsets: Int32Array; items: Int32Array } {
  const offsets = new Int32Array(keys + 2);
  for (let item = 0; item < count; item++) offsets[keyOf[item] + 2]++;
  for (let key = 2; key < keys + 2; key++) offsets[key] += offsets[key - 1];
  const items = new Int32Array(count);
  for (let item = 0; item < count; item++) items[offsets[keyOf[item] + 1]++] = item;
  return { offsets, items };
}
