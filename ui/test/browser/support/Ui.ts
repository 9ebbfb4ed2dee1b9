import type { Locator, Page } from "playwright-core";
import { expect } from "vitest";

export type Log = Record<string, string>;

/** Logs without a time of their own are in this hour, which `open` shows unless told otherwise. */
export const HOUR = { from: "2026-01-05T10:00:00Z", to: "2026-01-05T11:00:00Z" };

export const atSecond = (second: number): string =>
  new Date(Date.parse(HOUR.from) + second * 1000).toISOString();

/** Waits until the elements' texts are as expected. */
export const texts = (locator: Locator) => expect.poll(() => locator.allTextContents());

export const count = (locator: Locator) => expect.poll(() => locator.count());

/** A page of the UI, and a tenant for it. */
export class Ui {
  /** Where the logs go. The page may reach it through a proxy. */
  server: string;
  credentials: Record<string, string> = {};

  constructor(
    readonly page: Page,
    public root: string,
    public account: number,
  ) {
    this.server = root;
  }

  async post(path: string, body: string | URLSearchParams = ""): Promise<string> {
    const headers = { AccountID: String(this.account), ...this.credentials };
    const response = await fetch(this.server + path, { method: "POST", headers, body });
    const text = await response.text();
    if (!response.ok) throw new Error(`${path} gave ${response.status}: ${text}`);
    return text;
  }

  /** Stores logs a second apart, with `app` as their stream. */
  async store(logs: Log[]): Promise<void> {
    const lines = logs.map((log, index) => JSON.stringify({ _time: atSecond(index), ...log }));
    await this.post("insert/jsonline?_stream_fields=app", lines.join("\n"));
  }

  async open(params: Record<string, string> = {}, page = ""): Promise<void> {
    const all = new URLSearchParams({ tenant: `${this.account}:0`, ...(params.last ? {} : HOUR), ...params });
    await this.page.goto(`${this.root}select/vmui/#/${page}?${all.toString()}`);
  }

  get editor(): Locator {
    return this.page.getByRole("textbox", { name: /QL query$/ });
  }

  get list(): Locator {
    return this.page.getByRole("region", { name: "Results" });
  }

  get messages(): Locator {
    return this.list.locator(".entry-head > .message");
  }

  button(name: string): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  param(name: string): string | null {
    return new URLSearchParams(new URL(this.page.url()).hash.replace(/^[^?]*/, "")).get(name);
  }

  async type(query: string): Promise<void> {
    await this.editor.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(query);
  }

  async run(query: string): Promise<void> {
    await this.type(query);
    await this.editor.press("Control+Enter");
  }

  async sees(text: string | RegExp): Promise<void> {
    await this.page.getByText(text).first().waitFor();
  }

  /** Scrolls down, page after page, until there are no more. */
  async scrollToTheEnd(): Promise<void> {
    await expect
      .poll(() =>
        this.list.evaluate((list) => {
          list.scrollTop = list.scrollHeight;
          return list.querySelector(".list-end")?.textContent;
        }),
      )
      .toBe("End of the results");
  }
}
