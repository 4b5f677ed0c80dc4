/** Runs `work` with one method replaced. */
export function patched(target, name, replacement, work) {
  const original = target[name];
  if (!original) throw new Error(`there is no ${name} to replace`);
  target[name] = replacement;
  try {
    return work();
  } finally {
    target[name] = original;
  }
}
