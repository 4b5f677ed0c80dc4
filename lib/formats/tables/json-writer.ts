/** One field a line, and one line for each row or record of a list. Pieces stay short however long the whole is. */
export function* writeJson(record: object): Generator<string> {
  let separator = '{\n';
  for (const [key, value] of Object.entries(record)) {
    if (value === undefined) continue;
    yield `${separator}  ${JSON.stringify(key)}: `;
    separator = ',\n';
    if (Array.isArray(value) && (typeof value[0] === 'object' || value[0]?.length > 40)) {
      for (const [k, item] of value.entries()) yield `${k === 0 ? '[' : ','}\n    ${JSON.stringify(item)}`;
      yield '\n  ]';
    } else yield JSON.stringify(value);
  }
  yield '\n}\n';
}
