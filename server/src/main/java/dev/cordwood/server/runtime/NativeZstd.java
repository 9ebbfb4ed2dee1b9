package dev.cordwood.server.runtime;

import static java.util.Objects.requireNonNull;

import com.github.luben.zstd.util.Native;
import com.github.luben.zstd.util.ZstdVersion;
import dev.cordwood.server.cli.StartException;
import java.io.InputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Loads zstd's native library. zstd-jni unpacks it into the temporary folder; if that is full,
 * read-only or mounted noexec, Linux can load it from a file in memory.
 */
public final class NativeZstd {
  private static final int CLOSE_ON_EXEC = 1;

  private NativeZstd() {}

  public static void load() {
    try {
      Native.load();
    } catch (LinkageError usual) {
      try {
        System.setProperty("ZstdNativePath", unpackIntoMemory().toString());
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

  @SuppressWarnings("restricted")
  private static Path unpackIntoMemory() throws Throwable {
    String resource =
        "/linux/%s/libzstd-jni-%s.so".formatted(System.getProperty("os.arch"), ZstdVersion.VERSION);
    Linker linker = Linker.nativeLinker();
    try (Arena arena = Arena.ofConfined();
        InputStream library =
            requireNonNull(Native.class.getResourceAsStream(resource), resource)) {
      MemorySegment name = arena.allocateFrom("zstd");
      int descriptor =
          (int)
              linker
                  .downcallHandle(
                      linker.defaultLookup().findOrThrow("memfd_create"),
                      FunctionDescriptor.of(
                          ValueLayout.JAVA_INT, ValueLayout.ADDRESS, ValueLayout.JAVA_INT))
                  .invokeExact(name, CLOSE_ON_EXEC);
      return Files.write(Path.of("/proc/self/fd/" + descriptor), library.readAllBytes());
    }
  }
}
