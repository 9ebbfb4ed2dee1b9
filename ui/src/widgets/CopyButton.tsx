import { useState } from "preact/hooks";
import { Icon, IconButton } from "./Icon";

async function copy(text: string): Promise<void> {
  if (isSecureContext) return navigator.clipboard.writeText(text);
  const fill = (event: ClipboardEvent) => {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
  };
  document.addEventListener("copy", fill);
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- Over plain HTTP there is no other way.
  const copied = document.execCommand("copy");
  document.removeEventListener("copy", fill);
  if (!copied) throw new Error("The browser refused to copy.");
}

interface Props {
  label: string;
  text: string;
  /** Whether the label is written out. */
  labelled?: boolean;
}

export function CopyButton({ label, text, labelled }: Props) {
  const [icon, setIcon] = useState<"copy" | "check" | "close">("copy");
  const show = (outcome: typeof icon) => {
    setIcon(outcome);
    setTimeout(() => setIcon("copy"), 1200);
  };
  const onClick = () =>
    void copy(text).then(
      () => show("check"),
      () => show("close"),
    );
  if (!labelled) return <IconButton icon={icon} label={label} onClick={onClick} />;
  return (
    <button class="quiet" onClick={onClick}>
      <Icon name={icon} />
      {label}
    </button>
  );
}
