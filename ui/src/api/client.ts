import { Store } from "../state/store";
import { authorization, refused } from "./credentials";
import { Cancelled, Refusal } from "./errors";
import { noticeIn, readRows, type Row } from "./rows";

export type Args = Record<string, string | number | undefined>;

/** What a request may have besides its arguments. JSON takes their place. */
interface Extras {
  headers?: Record<string, string>;
  json?: unknown;
}

/** The languages whose routes answer in rows. */
export type RowLanguage = "logsql" | "sql";

/** The server's root, wherever a prefix or a proxy has put it. */
export const serverUrl = (path: string): string =>
  new URL(`../../${path}`, location.origin + location.pathname).href;

/** Requests for one tenant, which can be cancelled together. */
export class Client {
  /** How many are open. */
  readonly open = new Store(0);
  /** What the server has left out of an answer, in its words. Whoever starts afresh clears it. */
  readonly omission = new Store("");
  private cancellation = new AbortController();

  constructor(
    readonly tenant: string,
    private readonly credentials = authorization.value,
    /** Whether to ask for answers that lack what cannot be read, instead of failures. */
    readonly takesPartial = false,
  ) {}

  /** A client like this one, whose requests are counted and cancelled apart. */
  apart(takesPartial = this.takesPartial): Client {
    return new Client(this.tenant, this.credentials, takesPartial);
  }

  cancel(): void {
    this.cancellation.abort();
    this.cancellation = new AbortController();
  }

  json<T>(path: string, args: Args, signal?: AbortSignal, extras?: Extras): Promise<T> {
    const read = async (response: Response) => {
      const answer = (await response.json()) as T & { warnings?: string[] };
      if (answer.warnings) this.omission.set(answer.warnings.join("; "));
      return answer;
    };
    return this.request(path, args, signal, read, extras);
  }

  stream(path: string, args: Args, signal: AbortSignal, onRows: (rows: Row[]) => void, onOpen?: () => void) {
    return this.request(path, args, signal, async ({ body }) => {
      onOpen?.();
      if (body) await readRows(body, onRows);
    });
  }

  /** Hands over a query's rows as they come. The mark of a partial answer is none of them. */
  query(
    args: Args,
    signal: AbortSignal,
    onRows: (rows: Row[]) => void,
    language: RowLanguage = "logsql",
  ): Promise<void> {
    return this.stream(`select/${language}/query`, args, signal, (batch) => {
      const notice = batch.map(noticeIn).find(Boolean);
      if (notice) this.omission.set(notice);
      onRows(notice ? batch.filter((row) => !noticeIn(row)) : batch);
    });
  }

  async rows(args: Args, signal: AbortSignal, language?: RowLanguage): Promise<Row[]> {
    const batches: Row[][] = [];
    await this.query(args, signal, (rows) => batches.push(rows), language);
    return batches.flat();
  }

  async request<T>(
    path: string,
    args: Args,
    signal: AbortSignal | undefined,
    read: (response: Response) => Promise<T>,
    { headers, json }: Extras = {},
  ): Promise<T> {
    const cancelled = this.cancellation.signal;
    const body = new URLSearchParams();
    for (const [name, value] of Object.entries(args)) if (value !== undefined) body.set(name, String(value));
    if (this.takesPartial) body.set("allow_partial_response", "1");
    this.open.set(this.open.value + 1);
    try {
      const response = await fetch(serverUrl(path), {
        method: "POST",
        headers: { ...this.headers(), ...headers },
        body: json ? new Blob([JSON.stringify(json)], { type: "application/json" }) : body,
        signal: signal ? AbortSignal.any([signal, cancelled]) : cancelled,
      });
      if (response.ok) return await read(response);
      // Routes under /internal may want an authKey, which signing in does not give.
      if (
        response.status === 401 &&
        !path.startsWith("internal/") &&
        this.credentials === authorization.value
      ) {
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
