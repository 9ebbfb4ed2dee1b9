package dev.cordwood.server.http;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.cordwood.storage.bytes.Digits;
import io.helidon.common.buffers.BufferData;
import io.helidon.common.buffers.DataReader;
import io.helidon.http.Header;
import io.helidon.http.HeaderNames;
import io.helidon.http.HeaderValues;
import io.helidon.http.WritableHeaders;
import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;
import java.util.List;

/**
 * A request's body, read as it arrives. Helidon's own reader would hold a whole chunk in memory,
 * however large the client says that it is.
 */
final class RequestBody extends InputStream {
  private static final byte[] CONTINUE = "HTTP/1.1 100 Continue\r\n\r\n".getBytes(US_ASCII);
  private static final int LONGEST_LINE = 4096;

  private final Connection connection;
  private final DataReader reader;
  private final boolean chunked;
  private final List<String> contentLength;
  private boolean awaitsContinue;
  private boolean inChunk;
  private boolean ended;
  private boolean broken;

  /** The unread bytes of the body, or of the current chunk. */
  private long remaining;

  /**
   * Takes the body over by removing the headers that tell Helidon of it.
   *
   * @throws IllegalArgumentException if they leave a doubt about where the body ends
   */
  RequestBody(Connection connection, WritableHeaders<?> headers) {
    this.connection = connection;
    reader = connection.dataReader();
    headers.forEach(Header::validate);
    contentLength = headers.all(HeaderNames.CONTENT_LENGTH, List::of);
    List<String> codings = headers.all(HeaderNames.TRANSFER_ENCODING, List::of);
    chunked = !codings.isEmpty();
    String framing =
        chunked ? codings.getFirst() : contentLength.isEmpty() ? "0" : contentLength.getFirst();
    if (codings.size() + contentLength.size() > 1
        || !(chunked ? framing.equalsIgnoreCase("chunked") : isLength(framing))) {
      throw new IllegalArgumentException(
          "a body needs either one Content-Length or Transfer-Encoding: chunked");
    }
    remaining = chunked ? 0 : Long.parseLong(framing);
    ended = !chunked && remaining == 0;
    awaitsContinue = !ended && headers.containsToken(HeaderValues.EXPECT_100);
    headers.remove(HeaderNames.CONTENT_LENGTH);
    headers.remove(HeaderNames.TRANSFER_ENCODING);
  }

  private static boolean isLength(String text) {
    byte[] digits = text.getBytes(US_ASCII);
    return digits.length <= 18 && Digits.parse(digits, 0, digits.length) >= 0;
  }

  /** The value of the removed header, if there was one. */
  List<String> contentLength() {
    return contentLength;
  }

  boolean isEnded() {
    return ended;
  }

  /** Whether the end of the body, and so the start of the next request, can be found. */
  boolean canSkip() {
    return !awaitsContinue && !broken;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int read(byte[] bytes, int from, int length) throws IOException {
    if (length == 0) {
      return 0;
    }
    try {
      if (awaitsContinue) {
        awaitsContinue = false;
        connection.dataWriter().writeNow(BufferData.create(CONTINUE));
      }
      if (remaining == 0 && !ended) {
        nextChunk();
      }
      if (ended) {
        return -1;
      }
      int count = connection.readInto(bytes, from, (int) Math.min(length, remaining));
      remaining -= count;
      ended = !chunked && remaining == 0;
      return count;
    } catch (IllegalArgumentException | DataReader.IncorrectNewLineException _) {
      broken = true;
      throw new HttpError(400, "the chunks of the request's body are badly framed");
    } catch (RuntimeException e) {
      broken = true;
      throw new ClientGoneException("the request's body is cut off", e);
    }
  }

  @Override
  public int available() {
    return (int) Math.min(remaining, reader.available());
  }

  private void nextChunk() {
    if (inChunk && !line().isEmpty()) {
      throw new IllegalArgumentException();
    }
    inChunk = true;
    String size = line().split(";", 2)[0].stripTrailing();
    if (size.isEmpty() || size.length() > 15) {
      throw new IllegalArgumentException();
    }
    remaining = HexFormat.fromHexDigitsToLong(size);
    while (remaining == 0 && !ended) {
      // Trailers end with an empty line.
      ended = line().isEmpty();
    }
  }

  private String line() {
    int length = reader.findNewLine(LONGEST_LINE);
    if (length == LONGEST_LINE) {
      throw new IllegalArgumentException();
    }
    String line = reader.readAsciiString(length);
    reader.skip(2);
    return line;
  }
}
