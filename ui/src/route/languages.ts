export const LANGUAGE_IDS = ["logsql", "sql", "logql"] as const;
export type LanguageId = (typeof LANGUAGE_IDS)[number];

/** Each language's name, and its query for all logs. */
export const LANGUAGES: Record<LanguageId, { name: string; everything: string }> = {
  logsql: { name: "LogsQL", everything: "*" },
  sql: { name: "SQL", everything: "SELECT * FROM logs" },
  // Every stream has this label, at least as a derived one.
  logql: { name: "LogQL", everything: '{service_name=~".+"}' },
};

export const languageNamed = (text: unknown): LanguageId | undefined =>
  LANGUAGE_IDS.find((id) => id === text);

/** A query means nothing without its language. */
export interface Written {
  language: LanguageId;
  query: string;
}
