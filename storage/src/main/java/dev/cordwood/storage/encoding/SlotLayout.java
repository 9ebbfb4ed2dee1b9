package dev.cordwood.storage.encoding;

import dev.cordwood.storage.column.TextColumn;
import dev.cordwood.storage.token.Templates;

/**
 * Where each variable of a template column is kept. Writer and reader derive it alike from the
 * templates and codes, so it takes no room.
 *
 * <p>Variables are ordered by template, slot and row. Numbers are cut into <i>groups</i> that are
 * encoded apart. A slot of a template with at least {@value #FEWEST_ROWS_FOR_OWN_GROUP} rows is a
 * group of its own, as its values are alike. The slots of rarer templates share {@value #POOLS}
 * groups, which come first, by the two bytes around the placeholder.
 */
final class SlotLayout {
  private static final int FEWEST_ROWS_FOR_OWN_GROUP = 8;
  private static final int POOLS = 64;
  private static final int HEX_WORDS = -1;
  private static final int OTHER_WORDS = -2;

  final int[] firstSlot;
  final int[] slotOffset;
  final int[] slotBase;
  final char[] rank;

  /** Each slot's group of numbers; negative for a word. */
  final int[] groupOf;

  /** Where each group starts among the numbers, and after the last group their count. */
  final int[] groupStart;

  final int hexWords;
  final int otherWords;

  SlotLayout(TextColumn templates, char[] codes, int rows) {
    int[] rowsOf = new int[templates.size()];
    rank = new char[rows];
    for (int row = 0; row < rows; row++) {
      rank[row] = (char) rowsOf[codes[row]]++;
    }
    firstSlot = new int[templates.size() + 1];
    slotOffset = findSlots(templates, firstSlot);
    int slots = firstSlot[templates.size()];
    slotBase = new int[slots];
    groupOf = new int[slots];
    int[] sizes = new int[POOLS + slots];
    int groups = POOLS;
    int hex = 0;
    int other = 0;
    for (int template = 0; template < templates.size(); template++) {
      int count = rowsOf[template];
      for (int slot = firstSlot[template]; slot < firstSlot[template + 1]; slot++) {
        switch (templates.data()[slotOffset[slot]]) {
          case Templates.NUMBER -> {
            int group =
                count >= FEWEST_ROWS_FOR_OWN_GROUP
                    ? groups++
                    : pool(templates, template, slotOffset[slot]);
            groupOf[slot] = group;
            slotBase[slot] = sizes[group];
            sizes[group] += count;
          }
          case Templates.HEX_WORD -> {
            groupOf[slot] = HEX_WORDS;
            slotBase[slot] = hex;
            hex += count;
          }
          default -> {
            groupOf[slot] = OTHER_WORDS;
            slotBase[slot] = other;
            other += count;
          }
        }
      }
    }
    hexWords = hex;
    otherWords = other;
    groupStart = new int[groups + 1];
    for (int group = 0; group < groups; group++) {
      groupStart[group + 1] = groupStart[group] + sizes[group];
    }
    for (int slot = 0; slot < slots; slot++) {
      slotBase[slot] += groupOf[slot] >= 0 ? groupStart[groupOf[slot]] : 0;
    }
  }

  private static int[] findSlots(TextColumn templates, int[] firstSlot) {
    int end = templates.offsets()[templates.size()];
    int[] offsets = Templates.findDigits(templates.data(), end, 4 * templates.size());
    for (int template = 0, slot = 0; template < templates.size(); template++) {
      while (offsets[slot] < templates.offsets()[template + 1]) {
        slot++;
      }
      firstSlot[template + 1] = slot;
    }
    return offsets;
  }

  private static int pool(TextColumn templates, int template, int at) {
    int before = at > templates.offsets()[template] ? templates.data()[at - 1] & 0xff : 0;
    int after = at + 1 < templates.offsets()[template + 1] ? templates.data()[at + 1] & 0xff : 0;
    return ((before << 8 | after) * 0x9e3779b1) >>> 26;
  }

  int groups() {
    return groupStart.length - 1;
  }

  int numbers() {
    return groupStart[groups()];
  }
}
