import { Card } from "./Card";
import type { StorageNode } from "./figures";

const STATES: Record<StorageNode["state"], string> = {
  up: "Up",
  behind: "Behind Kafka",
  read_only: "Read-only: its disk is nearly full",
  down: "Down",
};

export function Nodes({ nodes }: { nodes: StorageNode[] }) {
  return (
    <Card
      title="Storage nodes"
      items={nodes}
      empty="None"
      columns={[
        {
          name: "State",
          cell: ({ state }) => <span data-tone={state === "up" ? "good" : "bad"}>{STATES[state]}</span>,
        },
        { name: "Address", kind: "wide", cell: (node) => <code>{node.address}</code> },
      ]}
    />
  );
}
