package dev.cordwood.server.runtime;

import static java.util.Objects.requireNonNull;

import java.io.InputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A copy of a resource in a file that Linux keeps in memory, from which a library can be loaded.
 */
final class MemoryFile {
  private static final int CLOSE_ON_EXEC = 1;

  private MemoryFile() {}

  @SuppressWarnings("restricted")
  static Path unpack(String resource) throws Throwable {
    Linker linker = Linker.nativeLinker();
    try (Arena arena = Arena.ofConfined();
        InputStream library =
            requireNonNull(MemoryFile.class.getResourceAsStream(resource), resource)) {
      MemorySegment name = arena.allocateFrom("cordwood");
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
