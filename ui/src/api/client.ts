import { Store } from "../state/store";
import { authorization, refused } from "./credentials";
import { Cancelled, Refusal } from "./errors";
import { readRows, type Row } from "./rows";

export type Args = Record<string, string | number | undefined>;

/** The server's root, wherever a prefix or a proxy has put it. */
export const serverUrl = (path: string): string =>
  new URL(`../../${path}`, location.origin + location.pathname).href;

/** Requests for one tenant, which can be cancelled together. */
export class Client {
  /** How many are open. */
  readonly open = new Store(0);
  private cancellation = new AbortController();

  constructor(
    readonly tenant: string,
    private readonly credentials = authorization.value,
  ) {}

  /** A client like this one, whose requests are counted and cancelled apart. */
  apart(): Client {
    return new Client(this.tenant, this.credentials);
  }

  cancel(): void {
    this.cancellation.abort();
    this.cancellation = new AbortController();
  }

  json<T>(path: string, args: Args, signal?: AbortSignal): Promise<T> {
    return this.request(path, args, signal, (response) => response.json() as Promise<T>);
  }

  stream(path: string, args: Args, signal: AbortSignal, onRows: (rows: Row[]) => void, onOpen?: () => void) {
    return this.request(path, args, signal, async ({ body }) => {
      onOpen?.();
      if (body) await readRows(body, onRows);
    });
  }

  async rows(args: Args, signal: AbortSignal): Promise<Row[]> {
    const batches: Row[][] = [];
    await this.stream("select/logsql/query", args, signal, (rows) => batches.push(rows));
    return batches.flat();
  }

  async request<T>(
    path: string,
    args: Args,
    signal: AbortSignal | undefined,
    read: (response: Response) => Promise<T>,
  ): Promise<T> {
    const cancelled = this.cancellation.signal;
    const body = new URLSearchParams();
    for (const [name, value] of Object.entries(args)) if (value !== undefined) body.set(name, String(value));
    this.open.set(this.open.value + 1);
    try {
      const response = await fetch(serverUrl(path), {
        method: "POST",
        headers: this.headers(),
        body,
        signal: signal ? AbortSignal.any([signal, cancelled]) : cancelled,
      });
      if (response.ok) return await read(response);
      // Routes outside /select may want an authKey, which signing in does not give.
      if (response.status === 401 && path.startsWith("select/") && this.credentials === authorization.value) {
        refused.set(true);
      }
      throw new Refusal(response.status, (await response.text()).trim());
    } catch (thrown) {
      if (cancelled.aborted) throw new Cancelled();
      throw thrown instanceof TypeError
        ? new Error("The connection to the server failed.", { cause: thrown })
        : thrown;
    } finally {
      this.open.set(this.open.value - 1);
    }
  }

  private headers(): Record<string, string> {
    const [AccountID = "", ProjectID = ""] = this.tenant.split(":");
    return {
      // This keeps the browser's own password dialog away.
      "X-Requested-With": "Cordwood",
      ...(this.tenant && { AccountID, ProjectID }),
      ...(this.credentials && { Authorization: this.credentials }),
    };
  }
}
