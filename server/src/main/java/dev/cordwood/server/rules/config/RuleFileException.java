package dev.cordwood.server.rules.config;

import static java.util.Objects.requireNonNull;

/** Why the rule files cannot be used, with the file and the line. */
public final class RuleFileException extends RuntimeException {
  private static final long serialVersionUID = 1;

  RuleFileException(String place, String reason) {
    super(place + ": " + reason);
  }

  @Override
  public String getMessage() {
    return requireNonNull(super.getMessage());
  }
}
