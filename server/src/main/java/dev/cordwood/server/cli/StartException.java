package dev.cordwood.server.cli;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;

/** Why a command cannot start, in one line for the operator. It is shown without a stack trace. */
public final class StartException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public StartException(String message) {
    super(message);
  }

  /** The failure in words. Java's message for the commonest ones is only the file's name. */
  public static String describe(IOException failure) {
    return switch (failure) {
      case NoSuchFileException e -> e.getFile() + " does not exist";
      case AccessDeniedException e -> "this user has no permission for " + e.getFile();
      default -> Objects.requireNonNullElse(failure.getMessage(), failure.toString());
    };
  }
}
