/**
 * Each unit in kB. Every CLI that we support counts 1000 bytes to a kB, in budgets and messages.
 */
const KB_PER_UNIT: Readonly<Record<string, number>> = {
  b: 0.001,
  bytes: 0.001,
  kb: 1,
  mb: 1e3,
  gb: 1e6,
};

/** Parses a size such as `1.5 MB` into kB. Returns `NaN` for any other text. */
export function parseSize(text: string): number {
  const [, amount, unit = 'b'] = /^\s*([\d.]+)\s*([kmg]?b|bytes)?\s*$/i.exec(text) ?? [];
  return Number(amount) * (KB_PER_UNIT[unit.toLowerCase()] ?? NaN);
}

export function formatSize(kB: number): string {
  return kB >= 1000 && kB % 1000 === 0 ? `${kB / 1000}MB` : `${kB}kB`;
}
