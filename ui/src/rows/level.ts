import type { Row } from "../api/rows";

/** The worst first. */
export const LEVELS = ["error", "warn", "info", "debug"] as const;
export type Level = (typeof LEVELS)[number];

const FIELDS = ["level", "log.level", "severity_text", "severity", "detected_level", "lvl", "loglevel"];

const SPELLINGS: Record<Level, RegExp> = {
  error: /^(err|fatal|crit|alert|emerg|panic|severe|[ef]$)/i,
  warn: /^(warn|w$)/i,
  info: /^(info|notice|i$)/i,
  debug: /^(debug|trace|verbose|fine|d$)/i,
};

export const isLevelField = (name: string): boolean => FIELDS.includes(name);

export const levelFieldIn = (names: string[]): string =>
  FIELDS.find((name) => names.includes(name)) ?? "level";

export const levelNamed = (text = ""): Level | undefined =>
  LEVELS.find((level) => SPELLINGS[level].test(text));

/** From a field, or else from a word in capitals near the start of the message. */
export function levelOf(row: Row): Level | undefined {
  for (const field of FIELDS) {
    const level = row[field] && levelNamed(row[field]);
    if (level) return level;
  }
  return levelNamed(/\b(FATAL|ERROR|WARN|WARNING|INFO|DEBUG)\b/.exec(row._msg?.slice(0, 60) ?? "")?.[0]);
}
