export function median(values) {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

export function milliseconds(action) {
  const start = performance.now();
  action();
  return performance.now() - start;
}
