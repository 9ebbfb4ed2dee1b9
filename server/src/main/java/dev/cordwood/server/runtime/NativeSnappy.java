package dev.cordwood.server.runtime;

import java.lang.System.Logger.Level;
import java.nio.file.Path;
import org.xerial.snappy.OSInfo;
import org.xerial.snappy.SnappyLoader;

/**
 * Has snappy's native library loaded from memory where that is possible. Left alone, snappy-java
 * needs a writable temporary folder, and leaves a file there whenever the process is killed.
 */
public final class NativeSnappy {
  private static boolean prepared;

  private NativeSnappy() {}

  /** To be called before snappy is used. */
  public static synchronized void prepare() {
    if (prepared || !OSInfo.getOSName().equals("Linux")) {
      return;
    }
    prepared = true;
    try {
      Path file =
          MemoryFile.unpack(
              "/org/xerial/snappy/native/%s/libsnappyjava.so"
                  .formatted(OSInfo.getNativeLibFolderPathForCurrentOS()));
      System.setProperty(SnappyLoader.KEY_SNAPPY_LIB_PATH, String.valueOf(file.getParent()));
      System.setProperty(SnappyLoader.KEY_SNAPPY_LIB_NAME, String.valueOf(file.getFileName()));
    } catch (Throwable e) {
      System.getLogger(NativeSnappy.class.getName())
          .log(Level.DEBUG, "snappy will use the temporary folder", e);
    }
  }
}
