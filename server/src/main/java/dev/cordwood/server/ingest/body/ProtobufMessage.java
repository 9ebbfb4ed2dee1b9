package dev.cordwood.server.ingest.body;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.WireFormat;
import dev.cordwood.query.value.FieldList;
import java.io.IOException;

/**
 * Walks the fields of one protobuf message in place. Generated classes would take many times the
 * body's size in objects and strings. A field of another wire type than expected reads as empty.
 */
public final class ProtobufMessage {
  private final byte[] bytes;
  private final int start;
  private final int end;
  private final CodedInputStream in;
  private int field;
  private long number;
  private int from;
  private int to;

  public ProtobufMessage(byte[] bytes, int from, int to) {
    this.bytes = bytes;
    this.start = from;
    this.end = to;
    this.in = CodedInputStream.newInstance(bytes, from, to - from);
  }

  /** Moves to the next field, if there is one. */
  public boolean next() throws BadBodyException {
    try {
      int tag = in.readTag();
      field = WireFormat.getTagFieldNumber(tag);
      number = 0;
      int length = 0;
      switch (WireFormat.getTagWireType(tag)) {
        case WireFormat.WIRETYPE_VARINT -> number = tag == 0 ? 0 : in.readRawVarint64();
        case WireFormat.WIRETYPE_FIXED64 -> number = in.readRawLittleEndian64();
        case WireFormat.WIRETYPE_LENGTH_DELIMITED -> {
          length = in.readRawVarint32();
          in.skipRawBytes(length);
        }
        default -> in.skipField(tag);
      }
      to = start + in.getTotalBytesRead();
      from = to - length;
      return tag != 0;
    } catch (IOException _) {
      throw new BadBodyException(
          "the body is not valid protobuf: a field near byte %d is damaged or cut off"
              .formatted(start + in.getTotalBytesRead()));
    }
  }

  /** Moves to the next field that has this number, if there is one. */
  public boolean next(int wanted) throws BadBodyException {
    while (next()) {
      if (field == wanted) {
        return true;
      }
    }
    return false;
  }

  public int field() {
    return field;
  }

  /** The field as an integer, a boolean or the bits of a double. */
  public long number() {
    return number;
  }

  /** The field as a string or bytes: a span for a {@link FieldList} of the body. */
  public long span() {
    return FieldList.span(from, to);
  }

  public ProtobufMessage message() {
    return new ProtobufMessage(bytes, from, to);
  }

  /** This message from its start, since fields may come in any order. */
  public ProtobufMessage again() {
    return new ProtobufMessage(bytes, start, end);
  }
}
