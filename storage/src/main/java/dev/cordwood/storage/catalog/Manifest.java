package dev.cordwood.storage.catalog;

import dev.cordwood.storage.block.Mark;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.fs.Checksums;
import dev.cordwood.storage.fs.FileKind;
import dev.cordwood.storage.part.PartInfo;
import dev.cordwood.storage.wal.Loss;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What the database consists of. The file is a header and one section with these components in
 * their order, each collection after its varint count.
 *
 * @param covered the last batch of the log whose rows are in the parts
 * @param parts within each day oldest rows first, which keeps equal times in their order of arrival
 * @param losses acknowledged rows that are gone, until a repair accepts that
 * @param handovers the days that were detached, or are on their way out or in
 * @param notes small texts that the embedding program keeps with the data
 * @param marks how far each source had got with the last batch that is covered
 */
public record Manifest(
    long covered,
    long nextPartId,
    List<PartInfo> parts,
    List<Loss> losses,
    Map<Integer, Handover> handovers,
    Map<String, String> notes,
    List<Mark> marks) {

  /** The note of a manifest that was made from the parts alone. */
  public static final String REBUILT = "rebuilt";

  public static final Manifest EMPTY =
      new Manifest(0, 1, List.of(), List.of(), Map.of(), Map.of(), List.of());

  /** How far a day's move between the database and its folder under {@code partitions} has got. */
  public enum Handover {
    /** The parts have left; the folder's manifest is still to be put in place. */
    DETACHING('o'),
    /** The day's live rows, if it has any, came after those that left. */
    DETACHED('d'),
    /** The parts have arrived; their folder is still to be removed. */
    ATTACHING('i');

    private final char tag;

    Handover(char tag) {
      this.tag = tag;
    }

    private static Handover of(int tag) {
      for (Handover handover : values()) {
        if (handover.tag == tag) {
          return handover;
        }
      }
      throw new IllegalArgumentException("no handover has tag " + tag);
    }
  }

  public Manifest withParts(List<PartInfo> newParts) {
    return new Manifest(
        covered, nextPartId, List.copyOf(newParts), losses, handovers, notes, marks);
  }

  public Manifest withLosses(List<Loss> newLosses) {
    return new Manifest(
        covered, nextPartId, parts, List.copyOf(newLosses), handovers, notes, marks);
  }

  public Manifest withHandover(int day, @Nullable Handover state) {
    return new Manifest(
        covered, nextPartId, parts, losses, changed(handovers, day, state), notes, marks);
  }

  public Manifest withNote(String name, @Nullable String text) {
    return new Manifest(
        covered, nextPartId, parts, losses, handovers, changed(notes, name, text), marks);
  }

  public Manifest withMarks(List<Mark> newMarks) {
    return new Manifest(
        covered, nextPartId, parts, losses, handovers, notes, List.copyOf(newMarks));
  }

  Manifest withProgress(long newCovered, long newNextPartId) {
    return new Manifest(newCovered, newNextPartId, parts, losses, handovers, notes, marks);
  }

  private static <K, V> Map<K, V> changed(Map<K, V> map, K key, @Nullable V value) {
    Map<K, V> copy = new TreeMap<>(map);
    if (value == null) {
      copy.remove(key);
    } else {
      copy.put(key, value);
    }
    return copy;
  }

  byte[] encode() {
    ByteBuilder out = new ByteBuilder();
    FileKind.MANIFEST.appendHeader(out);
    out.appendVarLong(covered);
    out.appendVarLong(nextPartId);
    out.appendVarLong(parts.size());
    parts.forEach(part -> part.write(out));
    out.appendVarLong(losses.size());
    losses.forEach(loss -> loss.write(out));
    out.appendVarLong(handovers.size());
    handovers.forEach(
        (day, state) -> {
          out.appendInt(day);
          out.append(state.tag);
        });
    out.appendVarLong(notes.size());
    notes.forEach(
        (name, text) -> {
          out.appendSized(name);
          out.appendSized(text);
        });
    Mark.write(marks, out);
    Checksums.seal(out, FileKind.HEADER_BYTES);
    return out.toArray();
  }

  /** Null unless the file is intact and of this format. */
  static @Nullable Manifest decode(byte[] file) {
    if (FileKind.MANIFEST.versionOf(file) != FileKind.VERSION
        || !Checksums.isIntact(file, FileKind.HEADER_BYTES, file.length)) {
      return null;
    }
    ByteReader in = new ByteReader(file, FileKind.HEADER_BYTES, file.length - Checksums.BYTES);
    long covered = in.readVarLong();
    long nextPartId = in.readVarLong();
    List<PartInfo> parts = new ArrayList<>();
    for (int left = in.readVarInt(); left > 0; left--) {
      parts.add(PartInfo.read(in));
    }
    List<Loss> losses = new ArrayList<>();
    for (int left = in.readVarInt(); left > 0; left--) {
      losses.add(Loss.read(in));
    }
    Map<Integer, Handover> handovers = new TreeMap<>();
    for (int left = in.readVarInt(); left > 0; left--) {
      handovers.put(in.readInt(), Handover.of(in.readByte()));
    }
    Map<String, String> notes = new TreeMap<>();
    for (int left = in.readVarInt(); left > 0; left--) {
      notes.put(in.readSizedString(), in.readSizedString());
    }
    return new Manifest(covered, nextPartId, parts, losses, handovers, notes, Mark.read(in));
  }
}
