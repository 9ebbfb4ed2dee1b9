import { useStore } from "../state/store";
import { IconButton } from "../widgets/Icon";
import { isDark, toggleTheme } from "../widgets/theme";

export function ThemeButton() {
  const dark = useStore(isDark);
  return (
    <IconButton
      icon={dark ? "sun" : "moon"}
      label={dark ? "Light theme" : "Dark theme"}
      onClick={toggleTheme}
    />
  );
}
