package dev.cordwood.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.TypeConversionException;

/**
 * A password or a key, given as itself or as {@code file://PATH}. A flag of this type is never
 * shown. The file is read again at most once a second, so it can change while the server runs.
 */
public final class Secret {
  public static final Secret NONE = new Secret(null, "");

  private static final String FILE = "file://";

  private final @Nullable Path file;
  private String value;
  private byte[] digest;
  private long readAt = System.nanoTime();
  private final boolean set;

  private Secret(@Nullable Path file, String value) {
    this.file = file;
    this.value = value;
    digest = digestOf(value);
    set = !value.isEmpty();
  }

  /**
   * Reads the text of a flag.
   *
   * @throws TypeConversionException if it names a file that holds no secret
   */
  public static Secret of(String text) {
    if (text.startsWith("http://") || text.startsWith("https://")) {
      throw new TypeConversionException("a secret cannot be fetched from a URL; use file://PATH");
    }
    if (!text.startsWith(FILE)) {
      return literal(text);
    }
    Path file = Path.of(text.substring(FILE.length()));
    try {
      return new Secret(file, read(file));
    } catch (IOException e) {
      throw new TypeConversionException(StartException.describe(e));
    }
  }

  /** What a client has sent, which never names a file. */
  public static Secret literal(String text) {
    return new Secret(null, text);
  }

  public boolean isSet() {
    return set;
  }

  /** Takes the same time wherever the two differ, and whatever the secret's length. */
  public boolean matches(Secret candidate) {
    return MessageDigest.isEqual(currentDigest(), candidate.currentDigest());
  }

  /** The secret itself, to show to another server. */
  public synchronized String reveal() {
    var _ = currentDigest();
    return value;
  }

  @Override
  public String toString() {
    return set ? "secret" : "";
  }

  private synchronized byte[] currentDigest() {
    if (file != null && System.nanoTime() - readAt > TimeUnit.SECONDS.toNanos(1)) {
      readAt = System.nanoTime();
      try {
        value = read(file);
        digest = digestOf(value);
      } catch (IOException _) {
        // The file is being replaced; the last secret holds meanwhile.
      }
    }
    return digest;
  }

  private static String read(Path file) throws IOException {
    String value = Files.readString(file).stripTrailing();
    if (value.isEmpty()) {
      throw new IOException(file + " is empty");
    }
    return value;
  }

  private static byte[] digestOf(String text) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
