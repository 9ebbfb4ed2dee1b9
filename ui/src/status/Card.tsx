import type { ComponentChildren } from "preact";
import { Failure } from "../widgets/Failure";

export interface Column<T> {
  name: string;
  /** `wide` takes the width that is left, and `number` is aligned right. */
  kind?: "wide" | "number" | "bar";
  cell: (item: T) => ComponentChildren;
}

interface Props<T> {
  title: string;
  scope?: string;
  columns: Column<T>[];
  /** Absent while they load. */
  items: readonly T[] | undefined;
  error?: Error;
  /** What to say instead of an empty table. */
  empty: string;
}

/** A table with a title. */
export function Card<T>({ title, scope, columns, items, error, empty }: Props<T>) {
  return (
    <section class="card" aria-label={title}>
      <header>
        <h2>{title}</h2>
        <span class="muted">{scope}</span>
      </header>
      {error ? (
        <Failure error={error} />
      ) : items?.length ? (
        <table>
          <thead>
            <tr>
              {columns.map(({ name, kind }, index) => (
                <th key={index} class={kind}>
                  {name}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {items.map((item, row) => (
              <tr key={row}>
                {columns.map(({ kind, cell }, index) => (
                  <td key={index} class={kind}>
                    {cell(item)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      ) : (
        <p class="note">{items ? empty : "Loading…"}</p>
      )}
    </section>
  );
}
