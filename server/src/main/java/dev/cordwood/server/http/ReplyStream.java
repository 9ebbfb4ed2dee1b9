package dev.cordwood.server.http;

import dev.cordwood.storage.bytes.ByteBuilder;
import io.helidon.common.buffers.BufferData;
import io.helidon.http.HeaderNames;
import io.helidon.webserver.http.RoutingResponse;
import io.helidon.webserver.http.ServerResponse;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A reply's body, for one thread at a time. It ends when the handler returns.
 *
 * <p>Nothing leaves until {@link #flush} or until 32 KB are written. So far, headers may be set and
 * an exception gives a proper error. A write waits for a reader that has stalled, and throws {@link
 * ClientGoneException} if the reader has left or {@link Exchange#abort} was called.
 */
public final class ReplyStream extends OutputStream {
  private static final int BUFFER_BYTES = 32 << 10;
  private static final int SMALLEST_COMPRESSED = 1024;
  private static final int FRAMING_BYTES = 12;
  private static final byte[] LINE_END = {'\r', '\n'};

  private final ServerResponse response;
  private final Connection connection;
  private final @Nullable Compression compression;
  private final boolean headOnly;
  private final byte[] buffer = new byte[BUFFER_BYTES];
  private int buffered;
  private @Nullable OutputStream out;
  private boolean abandoned;

  ReplyStream(
      ServerResponse response,
      Connection connection,
      @Nullable Compression compression,
      boolean headOnly) {
    this.response = response;
    this.connection = connection;
    this.compression = headOnly ? null : compression;
    this.headOnly = headOnly;
  }

  @Override
  public void write(int value) throws IOException {
    if (buffered == buffer.length) {
      drain();
    }
    buffer[buffered++] = (byte) value;
  }

  @Override
  public void write(byte[] bytes, int from, int length) throws IOException {
    if (length <= buffer.length - buffered) {
      System.arraycopy(bytes, from, buffer, buffered, length);
      buffered += length;
    } else {
      drain().write(bytes, from, length);
    }
  }

  /** Sends the headers and all that was written, even if that is nothing. */
  @Override
  public void flush() throws IOException {
    drain().flush();
  }

  /** Whether the status and the headers have left. */
  public boolean isStarted() {
    return out != null;
  }

  void finish() throws IOException {
    if (out != null) {
      drain().close();
      if (headOnly) {
        response.send();
      } else if (!connection.isOld()) {
        connection.write(((RoutingResponse) response)::commit);
      }
      return;
    }
    byte[] body = Arrays.copyOf(buffer, buffered);
    if (compression != null && buffered >= SMALLEST_COMPRESSED) {
      ByteArrayOutputStream compressed = new ByteArrayOutputStream();
      try (OutputStream encoder = compression.wrap(compressed)) {
        encoder.write(body);
      }
      body = compressed.toByteArray();
      response.header(HeaderNames.CONTENT_ENCODING, compression.token());
    }
    if (headOnly) {
      response.contentLength(body.length);
    }
    byte[] sent = headOnly ? new byte[0] : body;
    connection.write(() -> response.send(sent));
  }

  /** Frees the encoder without sending the end that would make the body look whole. */
  void abandon() {
    abandoned = true;
    try {
      if (out != null) {
        out.close();
      }
    } catch (IOException _) {
      // Nothing more is sent either way.
    }
  }

  private OutputStream drain() throws IOException {
    if (out == null) {
      out = start();
    }
    out.write(buffer, 0, buffered);
    buffered = 0;
    return out;
  }

  private OutputStream start() throws IOException {
    if (headOnly) {
      return OutputStream.nullOutputStream();
    }
    if (compression != null) {
      response.header(HeaderNames.CONTENT_ENCODING, compression.token());
    }
    OutputStream wire = new Wire();
    if (connection.isOld()) {
      wire.write(oldHead());
    } else {
      // Helidon sends the head and the last chunk, but only for a stream that it has handed out.
      var _ = response.outputStream();
      connection.write(() -> HeaderFlusher.flush(response));
    }
    return compression == null ? wire : compression.wrap(wire);
  }

  /** In HTTP/1.0 a body of unknown length ends with the connection, which Helidon cannot do. */
  private byte[] oldHead() {
    BufferData head = BufferData.growing(256);
    head.writeAscii("HTTP/1.0 " + response.status().text() + "\r\n");
    response.headers().forEach(header -> header.writeHttp1Header(head));
    head.writeAscii("\r\n");
    return head.readBytes();
  }

  /** Writes to the socket, in chunks unless the client is too old for them. */
  private final class Wire extends OutputStream {
    private final ByteBuilder chunk = new ByteBuilder();

    @Override
    public void write(int value) throws IOException {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int from, int length) throws IOException {
      for (int sent = 0; sent < length && !abandoned; sent += Connection.LARGEST_TRANSFER) {
        int count = Math.min(length - sent, Connection.LARGEST_TRANSFER);
        BufferData piece =
            connection.isOld()
                ? BufferData.create(bytes, from + sent, count)
                : framed(bytes, from + sent, count);
        connection.write(() -> connection.dataWriter().writeNow(piece));
      }
    }

    /** A copy costs less than sending the size and the line end as packets of their own. */
    private BufferData framed(byte[] bytes, int from, int count) {
      chunk.clear();
      chunk.reserve(count + FRAMING_BYTES);
      chunk.append(Integer.toHexString(count));
      chunk.append(LINE_END);
      chunk.append(bytes, from, from + count);
      chunk.append(LINE_END);
      return BufferData.create(chunk.array(), 0, chunk.length());
    }
  }
}
