/** A number for people to read. */
export function brief(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 1e7) ? rounded.toExponential() : String(rounded);
}

/** Round values from 0 up to `most`, at most `count` steps apart in all. */
export function ticksUpTo(most: number, count: number): number[] {
  if (!(most > 0)) return [0];
  const power = 10 ** Math.floor(Math.log10(most / count));
  const step = power * ([1, 2, 5].find((factor) => factor * power * count >= most) ?? 10);
  return Array.from({ length: Math.floor(most / step + 1e-9) + 1 }, (_, k) => k * step);
}

/** Two decimals, never rounded to "all" or "none". */
export function shortShare(share: number): string {
  if (share === 0 || share === 1) return String(share);
  return share < 0.005 ? '<0.01' : Math.min(0.99, share).toFixed(2);
}
