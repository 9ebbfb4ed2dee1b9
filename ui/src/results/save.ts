import type { Args, Client, RowLanguage } from "../api/client";

declare global {
  interface Window {
    showSaveFilePicker?: (options: { suggestedName: string }) => Promise<FileSystemFileHandle>;
  }
}

function offer(blob: Blob, name: string): void {
  const link = Object.assign(document.createElement("a"), {
    href: URL.createObjectURL(blob),
    download: name,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/**
 * Saves a query's answer. A plain link could carry neither the tenant nor a token, so the answer is
 * piped into a file, or, in a browser that lets no page write one, into a blob. No script holds it,
 * and an answer that breaks off is not saved. Returns whether the server's headers call it partial.
 */
export async function save(
  client: Client,
  language: RowLanguage,
  args: Args,
  name: string,
  onBytes: (total: number) => void,
): Promise<boolean> {
  const file = await window.showSaveFilePicker?.({ suggestedName: name });
  let total = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output) {
      onBytes((total += chunk.length));
      output.enqueue(chunk);
    },
  });
  onBytes(0);
  return client.request(`select/${language}/query`, args, undefined, async ({ body, headers }) => {
    const counted = body?.pipeThrough(counter);
    if (file) await counted?.pipeTo(await file.createWritable());
    else offer(await new Response(counted).blob(), name);
    return headers.has("Cordwood-Partial-Response");
  });
}
