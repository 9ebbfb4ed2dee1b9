package dev.cordwood.server.cli;

/** Why a command cannot start, in one line for the operator. It is shown without a stack trace. */
public final class StartException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public StartException(String message) {
    super(message);
  }
}
