package dev.cordwood.server.http;

import java.io.IOException;
import java.io.InputStream;

/** Helidon's stream of a body, whose unchecked failures become the ones that readers expect. */
final class RequestBody extends InputStream {
  private final InputStream in;
  private boolean ended;

  RequestBody(InputStream in) {
    this.in = in;
  }

  boolean isEnded() {
    return ended;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int read(byte[] bytes, int from, int length) throws IOException {
    if (length == 0 || ended) {
      return length == 0 ? 0 : -1;
    }
    try {
      int count = in.read(bytes, from, length);
      ended = count < 0;
      return count;
    } catch (RuntimeException e) {
      throw new ClientGoneException("the request's body is cut off or badly framed", e);
    }
  }
}
