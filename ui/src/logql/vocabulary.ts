const list = (words: string) => words.split(/\s+/);

/** Each stage with what it does. */
export const STAGES: ReadonlyMap<string, string> = new Map([
  ["json", "Make labels from JSON"],
  ["logfmt", "Make labels from key=value"],
  ["pattern", "Make labels by a pattern"],
  ["regexp", "Make labels from named groups"],
  ["unpack", "Undo Promtail's pack"],
  ["line_format", "Rewrite the line"],
  ["label_format", "Rename or set labels"],
  ["drop", "Remove labels"],
  ["keep", "Remove all other labels"],
  ["decolorize", "Remove colours"],
  ["unwrap", "Measure a label"],
]);

export const FUNCTIONS = list(
  `sum avg min max count stddev stdvar topk bottomk approx_topk sort sort_desc count_over_time rate rate_counter
  bytes_over_time bytes_rate absent_over_time sum_over_time avg_over_time min_over_time max_over_time first_over_time
  last_over_time stddev_over_time stdvar_over_time quantile_over_time label_replace vector`,
);

/** Words that take a list of labels. */
export const GROUPINGS = list("by without on ignoring group_left group_right");

export const KEYWORDS = new Set([...GROUPINGS, ...list("and or unless bool offset")]);

export const LEVEL = "detected_level";
export const SERVICE = "service_name";
