package dev.cordwood.storage.catalog;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.fs.Checksums;
import dev.cordwood.storage.fs.FileKind;
import dev.cordwood.storage.part.PartInfo;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the database consists of. The file holds two equal halves, so that one flaw loses nothing.
 * Each is a file header and a section with: its length in four bytes, varints with {@code covered}
 * and {@code nextPartId}, a varint count of parts, and each part's info.
 *
 * @param covered the last batch of the log whose rows are in the parts
 * @param parts oldest rows first, which is what keeps rows of equal time in their order of arrival
 */
record Manifest(long covered, long nextPartId, List<PartInfo> parts) {
  static final Manifest EMPTY = new Manifest(0, 1, List.of());

  byte[] encode() {
    ByteBuilder out = new ByteBuilder();
    FileKind.MANIFEST.appendHeader(out);
    out.appendInt(0);
    out.appendVarLong(covered);
    out.appendVarLong(nextPartId);
    out.appendVarLong(parts.size());
    parts.forEach(part -> part.write(out));
    Bytes.putInt(
        out.array(), FileKind.HEADER_BYTES, out.length() + Checksums.BYTES - FileKind.HEADER_BYTES);
    Checksums.seal(out, FileKind.HEADER_BYTES);
    out.append(out.toArray());
    return out.toArray();
  }

  /** The format of a manifest file, or {@link FileKind#NO_VERSION}. */
  static int versionOf(byte[] file) {
    return Math.max(
        FileKind.MANIFEST.versionOf(file, 0), FileKind.MANIFEST.versionOf(file, file.length / 2));
  }

  /** Null if neither half is intact. */
  static @Nullable Manifest decode(byte[] file) {
    Manifest first = decodeHalf(file, 0);
    return first != null ? first : decodeHalf(file, file.length / 2);
  }

  private static @Nullable Manifest decodeHalf(byte[] file, int at) {
    int start = at + FileKind.HEADER_BYTES;
    if (FileKind.MANIFEST.versionOf(file, at) == FileKind.NO_VERSION
        || start + Integer.BYTES > file.length) {
      return null;
    }
    int length = Bytes.getInt(file, start);
    if (length < 0
        || length > file.length - start
        || !Checksums.isIntact(file, start, start + length)) {
      return null;
    }
    ByteReader in = new ByteReader(file, start + Integer.BYTES, start + length - Checksums.BYTES);
    long covered = in.readVarLong();
    long nextPartId = in.readVarLong();
    List<PartInfo> parts = new ArrayList<>();
    for (int left = in.readVarInt(); left > 0; left--) {
      parts.add(PartInfo.read(in));
    }
    return new Manifest(covered, nextPartId, parts);
  }
}
