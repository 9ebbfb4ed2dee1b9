package dev.cordwood.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.helidon.common.buffers.DataReader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CodingErrorAction;
import java.util.Arrays;

/** The framing of RFC 6455, for a server that sends text and wants no messages itself. */
final class WebSocketFrames {
  static final int TEXT = 1;
  static final int CLOSE = 8;
  static final int PING = 9;
  static final int PONG = 10;

  private static final int CONTINUATION = 0;
  private static final int BINARY = 2;
  private static final int FINAL = 0x80;
  private static final int EXTENSIONS = 0x70;
  private static final int OPCODE = 0x0f;
  private static final int MASKED = 0x80;
  private static final int LONGEST_HEAD = 10;
  private static final int LONGEST_CONTROL = 125;
  private static final int LENGTH_IN_TWO_BYTES = 126;
  private static final int LENGTH_IN_EIGHT_BYTES = 127;
  private static final int LONGEST_CLIENT_MESSAGE = 4096;

  private static final int PROTOCOL_ERROR = 1002;
  private static final int TOO_BIG = 1009;

  private final DataReader reader;
  private boolean inMessage;
  private long messageBytes;

  /** The client has sent what it must not. */
  static final class Violation extends Exception {
    private static final long serialVersionUID = 1;
    final int closeCode;

    Violation(int closeCode, String reason) {
      super(reason, null, false, false);
      this.closeCode = closeCode;
    }
  }

  /** A ping, a pong or a close. */
  @SuppressWarnings("ArrayRecordComponent")
  record Control(int opcode, byte[] payload) {}

  WebSocketFrames(DataReader reader) {
    this.reader = reader;
  }

  static byte[] frame(int opcode, byte[] payload) {
    ByteBuffer head = ByteBuffer.allocate(LONGEST_HEAD).put((byte) (FINAL | opcode));
    if (payload.length < LENGTH_IN_TWO_BYTES) {
      head.put((byte) payload.length);
    } else if (payload.length <= 0xffff) {
      head.put((byte) LENGTH_IN_TWO_BYTES).putShort((short) payload.length);
    } else {
      head.put((byte) LENGTH_IN_EIGHT_BYTES).putLong(payload.length);
    }
    return ByteBuffer.allocate(head.position() + payload.length)
        .put(head.flip())
        .put(payload)
        .array();
  }

  /** A reason that does not fit is cut between two characters. */
  static byte[] close(int code, String reason) {
    ByteBuffer payload = ByteBuffer.allocate(LONGEST_CONTROL).putShort((short) code);
    var _ =
        UTF_8
            .newEncoder()
            .onMalformedInput(CodingErrorAction.REPLACE)
            .encode(CharBuffer.wrap(reason), payload, true);
    return frame(CLOSE, Arrays.copyOf(payload.array(), payload.position()));
  }

  /** The code of a client's close frame, or {@code otherwise} if it gave none. */
  static int closeCode(byte[] payload, int otherwise) throws Violation {
    if (payload.length == 0) {
      return otherwise;
    }
    int code = payload.length < 2 ? 0 : ByteBuffer.wrap(payload).getChar();
    require(
        (code >= 1000 && code <= 1003)
            || (code >= 1007 && code <= 1014)
            || (code >= 3000 && code <= 4999),
        "the close frame has no valid code");
    return code;
  }

  /** Waits for the next control frame, and drops the messages before it. */
  Control nextControl() throws Violation {
    while (true) {
      int first = (int) number(1);
      int second = (int) number(1);
      require((first & EXTENSIONS) == 0, "no extension was agreed on");
      require((second & MASKED) != 0, "a client must mask its frames");
      int opcode = first & OPCODE;
      boolean last = (first & FINAL) != 0;
      long length = length(second & ~MASKED);
      switch (opcode) {
        case CLOSE, PING, PONG -> {
          require(last && length <= LONGEST_CONTROL, "a control frame must be whole and short");
          return new Control(opcode, payload((int) length));
        }
        case CONTINUATION, TEXT, BINARY -> dropFragment(opcode, last, length);
        default -> throw new Violation(PROTOCOL_ERROR, "the opcode " + opcode + " is unknown");
      }
    }
  }

  private void dropFragment(int opcode, boolean last, long length) throws Violation {
    require(inMessage == (opcode == CONTINUATION), "a message's frames are out of order");
    if (length > LONGEST_CLIENT_MESSAGE - messageBytes) {
      throw new Violation(
          TOO_BIG, "a client's message may have " + LONGEST_CLIENT_MESSAGE + " bytes");
    }
    var _ = payload((int) length);
    inMessage = !last;
    messageBytes = last ? 0 : messageBytes + length;
  }

  private long length(int shortForm) throws Violation {
    long length =
        switch (shortForm) {
          case LENGTH_IN_TWO_BYTES -> number(2);
          case LENGTH_IN_EIGHT_BYTES -> number(8);
          default -> shortForm;
        };
    require(length >= 0, "a frame's length is negative");
    return length;
  }

  private byte[] payload(int length) {
    byte[] mask = ByteBuffer.allocate(4).putInt((int) number(4)).array();
    byte[] payload = new byte[length];
    for (int i = 0; i < length; i++) {
      payload[i] = (byte) (reader.read() ^ mask[i % 4]);
    }
    return payload;
  }

  private long number(int bytes) {
    long number = 0;
    for (int i = 0; i < bytes; i++) {
      number = (number << 8) | Byte.toUnsignedInt(reader.read());
    }
    return number;
  }

  private static void require(boolean fine, String reason) throws Violation {
    if (!fine) {
      throw new Violation(PROTOCOL_ERROR, reason);
    }
  }
}
