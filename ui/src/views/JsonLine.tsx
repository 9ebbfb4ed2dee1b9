import type { Row } from "../api/rows";

/** On one line, or when lines wrap, with one for each field. */
export function JsonLine({ row, wrap }: { row: Row; wrap: boolean }) {
  const [gap, indent] = wrap ? ["\n", "  "] : ["", ""];
  const most = wrap ? 10_000 : 1000;
  return (
    <span class={wrap ? "json" : "clip"}>
      {"{"}
      {Object.entries(row)
        .sort(([a], [b]) => Number(a.startsWith("_stream")) - Number(b.startsWith("_stream")))
        .map(([name, value = ""], index) => (
          <span key={name}>
            {(index > 0 ? "," : "") + (gap || (index > 0 ? " " : "")) + indent}
            <span class="json-name">{JSON.stringify(name)}</span>:{" "}
            {JSON.stringify(value.length > most ? `${value.slice(0, most)}…` : value)}
          </span>
        ))}
      {gap + "}"}
    </span>
  );
}
