package dev.cordwood.query.json;

import dev.cordwood.query.value.FieldList;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.BytesTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The first few hundred keys that a scanner meets. Any others are read afresh each time. */
final class KnownKeys {
  private static final int MAX_KEYS = 512;
  private static final int MAX_KEY_BYTES = 128;
  private static final int MAX_KEPT_BYTES = 32 << 10;

  /** Stands for the outermost object. */
  final KnownKey root = new KnownKey(-1, new byte[0], 0);

  private final BytesTable places = new BytesTable();
  private final List<KnownKey> keys = new ArrayList<>();
  private final ByteBuilder place = new ByteBuilder();

  /**
   * The key in the parent's object that the range spells, with quotes and colon, if it is known.
   */
  @Nullable KnownKey find(KnownKey parent, byte[] text, int from, int to) {
    if (to - from > MAX_KEY_BYTES) {
      return null;
    }
    spellPlace(parent, text, from, to);
    int number = places.find(place.array(), 0, place.length());
    return number < 0 ? null : keys.get(number);
  }

  /** Learns a key that {@link #find} did not know, if there is room. */
  @Nullable KnownKey add(
      KnownKey parent, byte[] text, int from, int to, long name, FieldList fields) {
    if (keys.size() == MAX_KEYS
        || to - from > MAX_KEY_BYTES
        || fields.buffer().length() > MAX_KEPT_BYTES) {
      return null;
    }
    spellPlace(parent, text, from, to);
    int number = places.add(place.array(), 0, place.length());
    keys.add(new KnownKey(number, Arrays.copyOfRange(text, from, to), fields.keep(name)));
    return keys.getLast();
  }

  private void spellPlace(KnownKey parent, byte[] text, int from, int to) {
    place.clear();
    place.appendInt(parent.number);
    place.append(text, from, to);
  }
}
