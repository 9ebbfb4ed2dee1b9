package dev.cordwood.server.runtime;

import com.github.luben.zstd.util.Native;
import com.github.luben.zstd.util.ZstdVersion;
import dev.cordwood.server.cli.StartException;

/**
 * Loads zstd's native library. zstd-jni unpacks it into the temporary folder; if that is full,
 * read-only or mounted noexec, Linux can load it from a file in memory.
 */
public final class NativeZstd {
  private NativeZstd() {}

  public static void load() {
    try {
      Native.load();
    } catch (LinkageError usual) {
      try {
        String resource =
            "/linux/%s/libzstd-jni-%s.so"
                .formatted(System.getProperty("os.arch"), ZstdVersion.VERSION);
        System.setProperty("ZstdNativePath", MemoryFile.unpack(resource).toString());
        Native.load();
      } catch (Throwable fallback) {
        throw new StartException(
            "cannot load zstd's library from %s (%s) or from memory (%s); name a folder with room in -Djava.io.tmpdir"
                .formatted(
                    System.getProperty("java.io.tmpdir"),
                    String.valueOf(usual.getMessage()).lines().findFirst().orElse(""),
                    fallback));
      }
    }
  }
}
