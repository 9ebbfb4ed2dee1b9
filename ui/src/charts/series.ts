export interface Series {
  label: string;
  /** The name of a CSS variable. */
  color: string;
  values: (number | null)[];
}

export const PALETTE_SIZE = 8;

export const paletteColor = (index: number): string => `--chart-${index % PALETTE_SIZE}`;

/** Each series added to those before it. */
export function stack(series: Series[]): number[][] {
  let below: number[] = [];
  return series.map(
    ({ values }) => (below = values.map((value, index) => (value ?? 0) + (below[index] ?? 0))),
  );
}
