package dev.cordwood.storage.fs;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Bytes;

/**
 * The header that opens every file: a section of eight bytes of magic and a four-byte version. Its
 * checksum tells a newer version from a flipped bit, so this layout can never change.
 */
public enum FileKind {
  MANIFEST("CWD-MANI"),
  LOG("CWD-WLOG"),
  PART("CWD-PART"),
  RULE_STATE("CWD-RULE"),
  SAMPLE_QUEUE("CWD-SMPL");

  /** The format that this build writes, and the newest that it reads. */
  public static final int VERSION = 1;

  public static final int HEADER_BYTES = 16;

  /** What {@link #versionOf} gives for bytes that are no intact header of the kind. */
  public static final int NO_VERSION = 0;

  private final long magic;

  FileKind(String magic) {
    this.magic = Bytes.getLong(magic.getBytes(US_ASCII), 0);
  }

  public void appendHeader(ByteBuilder out) {
    int start = out.length();
    out.appendLong(magic);
    out.appendInt(VERSION);
    Checksums.seal(out, start);
  }

  public int versionOf(byte[] file) {
    boolean intact =
        file.length >= HEADER_BYTES
            && Checksums.isIntact(file, 0, HEADER_BYTES)
            && Bytes.getLong(file, 0) == magic;
    return intact ? Bytes.getInt(file, Long.BYTES) : NO_VERSION;
  }
}
