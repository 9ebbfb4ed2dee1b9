package dev.cordwood.server.ingest.body;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_32BE;
import static java.nio.charset.StandardCharsets.UTF_32LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import org.apache.commons.io.input.ReaderInputStream;

/** Drops a byte-order mark, and turns UTF-16 and UTF-32 into UTF-8. */
public final class UnicodeStreams {
  private UnicodeStreams() {}

  public static InputStream toUtf8(InputStream text) throws IOException {
    PushbackInputStream in = new PushbackInputStream(text, 4);
    byte[] first = in.readNBytes(4);
    int[] b = {-1, -1, -1, -1};
    for (int i = 0; i < first.length; i++) {
      b[i] = Byte.toUnsignedInt(first[i]);
    }
    Charset charset = UTF_8;
    int mark = 0;
    if (b[0] == 0xef && b[1] == 0xbb && b[2] == 0xbf) {
      mark = 3;
    } else if (b[0] == 0xff && b[1] == 0xfe) {
      charset = (b[2] == 0 && b[3] == 0) ? UTF_32LE : UTF_16LE;
      mark = (b[2] == 0 && b[3] == 0) ? 4 : 2;
    } else if (b[0] == 0xfe && b[1] == 0xff) {
      charset = UTF_16BE;
      mark = 2;
    } else if (b[0] == 0 && b[1] == 0 && b[2] == 0xfe && b[3] == 0xff) {
      charset = UTF_32BE;
      mark = 4;
    } else if (b[0] > 0 && b[1] == 0 && b[2] > 0 && b[3] == 0) {
      charset = UTF_16LE;
    } else if (b[0] == 0 && b[1] > 0 && b[2] == 0 && b[3] > 0) {
      charset = UTF_16BE;
    }
    in.unread(first, mark, first.length - mark);
    if (charset.equals(UTF_8)) {
      return in;
    }
    Reader reader = new InputStreamReader(in, charset);
    return ReaderInputStream.builder().setReader(reader).setCharset(UTF_8).get();
  }
}
