/** A row's fields. It has no prototype, so that a field may be called `constructor`. */
export type Row = Readonly<Partial<Record<string, string>>>;

export function parseRow(line: string): Row {
  // A query that fails after its status has left ends with a line that gives the reason.
  if (!line.startsWith("{")) throw new Error(line);
  return Object.setPrototypeOf(JSON.parse(line), null) as Row;
}

/** What the server says about the answer, if that is what the row is. */
export const noticeIn = (row: Row): string | undefined =>
  row.cordwood_notice && !row._stream_id ? row._msg : undefined;

/** Hands over the rows of a body of JSON lines as they arrive. */
export async function readRows(
  body: ReadableStream<Uint8Array>,
  onRows: (rows: Row[]) => void,
): Promise<void> {
  const reader = body.getReader();
  const decoder = new TextDecoder();
  let unfinished = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = decoder.decode(chunk.value, { stream: true }).split("\n");
    lines[0] = unfinished + (lines[0] ?? "");
    unfinished = lines.pop() ?? "";
    const rows: Row[] = [];
    try {
      for (const line of lines) rows.push(parseRow(line));
    } finally {
      if (rows.length > 0) onRows(rows);
    }
  }
  if (unfinished) throw new Error("The answer ended in the middle of a row.");
}
