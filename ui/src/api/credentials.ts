import { remembered, Store } from "../state/store";

/** The value of the Authorization header, or empty. It lasts as long as the tab. */
export const authorization = remembered(
  "authorization",
  "",
  (value) => typeof value === "string",
  "sessionStorage",
);

/** Whether the server has asked for other credentials. */
export const refused = new Store(false);

const utf8 = (text: string) => String.fromCharCode(...new TextEncoder().encode(text));

export const basic = (username: string, password: string) => `Basic ${btoa(utf8(`${username}:${password}`))}`;

export const bearer = (token: string) => `Bearer ${utf8(token.trim())}`;
