import { paletteColor } from "../charts/series";
import { LEVELS, levelNamed } from "../rows/level";

/** A colour for each label, which holds across a query's charts. Levels have their usual ones. */
export function colorsOf(labels: string[]): ReadonlyMap<string, string> {
  const distinct = [...new Set(labels)];
  const levels = distinct.map((label) =>
    LEVELS.find((level) => level === levelNamed(label) && label.toLowerCase().startsWith(level)),
  );
  const areLevels = levels.every(Boolean) && new Set(levels).size === levels.length;
  return new Map(
    distinct.map((label, index) => [
      label,
      areLevels ? `--chart-${levels[index] ?? ""}` : paletteColor(index),
    ]),
  );
}
