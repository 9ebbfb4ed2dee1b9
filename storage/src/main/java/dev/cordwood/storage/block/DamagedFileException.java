package dev.cordwood.storage.block;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Bytes that were asked for are missing, unreadable or not the ones that were written. */
public final class DamagedFileException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient Path file;

  public DamagedFileException(Path file, String finding, @Nullable Throwable cause) {
    super(file + " is damaged: " + finding, cause);
    this.file = file;
  }

  public Path file() {
    return file;
  }
}
