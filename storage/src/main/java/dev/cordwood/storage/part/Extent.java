package dev.cordwood.storage.part;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;

/** Where a section is in a part's file: two varints. */
record Extent(long position, int length) {
  void write(ByteBuilder out) {
    out.appendVarLong(position);
    out.appendVarLong(length);
  }

  static Extent read(ByteReader in) {
    return new Extent(in.readVarLong(), in.readVarInt());
  }
}
