/** Budgets and messages both count in thousands, in every CLI that we support. */
const KB: Readonly<Record<string, number>> = { b: 0.001, bytes: 0.001, kb: 1, mb: 1e3, gb: 1e6 };

/** A size such as `1.5 MB` in kB, or `NaN` for any other text. */
export function parseSize(text: string): number {
  const [, amount, unit = 'b'] = /^\s*([\d.]+)\s*([kmg]?b|bytes)?\s*$/i.exec(text) ?? [];
  return Number(amount) * (KB[unit.toLowerCase()] ?? NaN);
}

export function showSize(kB: number): string {
  return kB >= 1000 && kB % 1000 === 0 ? `${kB / 1000}MB` : `${kB}kB`;
}
