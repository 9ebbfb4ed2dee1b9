package dev.cordwood.server.http;

import com.github.luben.zstd.ZstdOutputStreamNoFinalizer;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/** The encodings of replies, the best first. Both run at their fastest level. */
enum Compression {
  ZSTD,
  GZIP;

  /** The best that an Accept-Encoding header allows. */
  static @Nullable Compression acceptedBy(String header) {
    for (Compression compression : values()) {
      for (String item : header.split(",", -1)) {
        String[] parts = item.replace(" ", "").split(";", 2);
        boolean refused = parts.length == 2 && parts[1].matches("q=0(\\.0*)?");
        if (parts[0].equalsIgnoreCase(compression.name()) && !refused) {
          return compression;
        }
      }
    }
    return null;
  }

  String token() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The stream holds native memory until it is closed. */
  OutputStream wrap(OutputStream out) throws IOException {
    return switch (this) {
      case ZSTD -> new ZstdOutputStreamNoFinalizer(out, 1);
      case GZIP -> new FastGzip(out);
    };
  }

  private static final class FastGzip extends GZIPOutputStream {
    FastGzip(OutputStream out) throws IOException {
      super(out, 32 << 10, true);
      def.setLevel(Deflater.BEST_SPEED);
    }
  }
}
