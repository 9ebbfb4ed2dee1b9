package dev.cordwood.storage.fs;

import dev.cordwood.storage.block.DamagedFileException;
import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.bytes.Bytes;
import java.io.IOException;
import java.nio.file.Path;

/** Reads sections of one file, and hands out none whose checksum is wrong. */
public record SectionReader(Path path, Disk.ReadableFile file) {

  /** The content of the section whose {@code length} bytes, checksum included, are at a place. */
  public ByteReader read(long position, int length) {
    if (length <= Checksums.BYTES || position < 0 || position > file.size() - length) {
      throw damaged(position, length, "are not within its " + file.size() + " bytes");
    }
    // The spare room lets decoders load whole longs up to the end.
    byte[] bytes = new byte[length + Long.BYTES];
    try {
      file.read(position, bytes, length);
    } catch (IOException e) {
      throw new DamagedFileException(
          path, "byte " + position + " is unreadable: " + e.getMessage(), e);
    }
    int end = length - Checksums.BYTES;
    int found = Checksums.of(bytes, 0, end);
    int expected = Bytes.getInt(bytes, end);
    if (found != expected) {
      throw damaged(position, length, "have checksum %08x, not %08x".formatted(found, expected));
    }
    return new ByteReader(bytes, 0, end);
  }

  private DamagedFileException damaged(long position, int length, String finding) {
    return new DamagedFileException(
        path, "the " + length + " bytes at " + position + " " + finding, null);
  }
}
