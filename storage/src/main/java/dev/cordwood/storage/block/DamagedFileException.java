package dev.cordwood.storage.block;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Bytes that were asked for are missing, unreadable or not the ones that were written. */
public final class DamagedFileException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient Path file;
  private final String finding;

  public DamagedFileException(Path file, String finding, @Nullable Throwable cause) {
    super(file + " is damaged: " + finding, cause);
    this.file = file;
    this.finding = finding;
  }

  public Path file() {
    return file;
  }

  /** What is wrong, without the file's name. */
  public String finding() {
    return finding;
  }
}
