package dev.cordwood.storage;

import java.io.IOException;

/** A folder cannot be used, and was left as it was. The message is one line for an operator. */
public final class DataFolderException extends IOException {
  private static final long serialVersionUID = 1;

  DataFolderException(String message) {
    super(message);
  }
}
