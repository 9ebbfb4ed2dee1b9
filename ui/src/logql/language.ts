import type { Args, Client } from "../api/client";
import type { Language, Suggestion } from "../editor/language";
import { quote } from "../logsql/quote";
import { check, ROOT } from "./api";
import { expectedAt, highlight, type Expected } from "./syntax";
import { FUNCTIONS, LEVEL, SERVICE, STAGES } from "./vocabulary";

const words = (labels: string[], kind: string, spell: (label: string) => string): Suggestion[] =>
  [...new Set(labels)]
    .filter((label) => label.length < 200)
    .map((label) => ({ label, kind, insert: spell(label) }));

interface Listing {
  data?: string[];
  values?: string[];
  fields?: { label: string }[];
}

/** LogQL, with the labels and values that the server has in these times. */
export function logQl(client: Client, times: () => Args): Language {
  async function listed(route: string, query: string | undefined, signal: AbortSignal): Promise<string[]> {
    const answer = await client
      .json<Listing>(ROOT + route, { ...times(), query, timeout: "3s" }, signal)
      // The selector may be wrong. The language's own words still help.
      .catch((): Listing => ({}));
    return answer.data ?? answer.values ?? answer.fields?.map(({ label }) => label) ?? [];
  }

  async function suggestions({ what, label = "", selector }: Expected, signal: AbortSignal) {
    /** What streams have, and after a selector also what its newest lines have. */
    const both = async (ofStreams: string, ofLines: string) =>
      (
        await Promise.all([
          listed(ofStreams, selector, signal),
          selector ? listed(ofLines, selector, signal) : [],
        ])
      ).flat();
    const labels = async (suffix: string) =>
      words(
        [...(await both("labels", "detected_fields")), SERVICE, ...(what === "matcher" ? [] : [LEVEL])],
        "label",
        (name) => name + suffix,
      );
    switch (what) {
      case "function":
        return words(FUNCTIONS, "function", (name) => `${name}(`);
      case "grouping":
        return words(["by", "without"], "keyword", (name) => `${name} (`);
      case "range":
        return words(["1m", "5m", "1h"], "duration", (name) => `${name}]`);
      case "label":
        return labels("");
      case "matcher":
        return labels("=");
      case "stage":
        return [
          ...[...STAGES].map(([name, help]) => ({ label: name, help, kind: "stage", insert: `${name} ` })),
          ...(await labels("=")),
        ];
      case "value":
        return words(await both(`label/${label}/values`, `detected_field/${label}/values`), "value", quote);
    }
  }

  return {
    name: "LogQL",
    hint: 'All logs. Try {app="web"} |= "error", or rate({app="web"}[5m])',
    highlight,
    check: async (query, signal) => (await check(client, query, signal)).error,
    async complete(query, position, asked, signal) {
      const expected = expectedAt(query, position);
      const invited = /(\|\s+|[={([])$/.test(query.slice(0, position));
      if (!expected || !(asked || invited || expected.from < position)) return undefined;
      return { from: expected.from, typed: expected.typed, suggestions: await suggestions(expected, signal) };
    },
  };
}
