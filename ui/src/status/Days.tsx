import { Meter } from "../widgets/Meter";
import { formatBytes, formatCount } from "../widgets/numbers";
import { Card } from "./Card";
import { ratio, type Day } from "./figures";

export function Days({ days }: { days: Day[] | undefined }) {
  const largest = Math.max(...(days ?? []).map((day) => day.file_bytes));
  return (
    <Card
      title="Disk use by day"
      scope="all tenants, UTC"
      items={days?.toReversed() ?? []}
      empty={days ? "No logs have been compressed yet." : "Only a user of all tenants can see this."}
      columns={[
        { name: "Day", cell: (day) => day.date },
        { name: "", kind: "wide", cell: (day) => <Meter share={day.file_bytes / largest} /> },
        { name: "On disk", kind: "number", cell: (day) => formatBytes(day.file_bytes) },
        { name: "As text", kind: "number", cell: (day) => formatBytes(day.text_bytes) },
        { name: "Compression", kind: "number", cell: (day) => ratio(day.text_bytes, day.file_bytes) },
        { name: "Logs", kind: "number", cell: (day) => formatCount(day.rows) },
      ]}
    />
  );
}
