import type { Log } from "./Ui";

export const SHOP: Log[] = [
  { app: "web", level: "info", ms: "12", _msg: "GET /cart took 12ms" },
  { app: "web", level: "error", ms: "950", _msg: "payment failed for u17" },
  { app: "db", level: "warn", _msg: "disk is slow" },
  { app: "web", level: "info", ms: "40", _msg: "GET /cart took 40ms" },
  { app: "db", level: "error", _msg: "disk is full" },
  { app: "web", level: "error", ms: "990", _msg: "payment failed for u203" },
  { app: "web", level: "info", ms: "7", _msg: "GET /cart took 7ms" },
];

export const NEWEST_FIRST = SHOP.map((log) => log._msg).reverse();

export const many = (length: number, log: (index: number) => Log): Log[] =>
  Array.from({ length }, (_, index) => log(index));
