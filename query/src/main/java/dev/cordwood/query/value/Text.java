package dev.cordwood.query.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An immutable string of bytes. It is usually UTF-8, but a query may spell any byte. */
public final class Text {
  public static final Text EMPTY = new Text(new byte[0]);

  private final byte[] bytes;

  private Text(byte[] bytes) {
    this.bytes = bytes;
  }

  public static Text of(String text) {
    return new Text(text.getBytes(UTF_8));
  }

  public static Text of(byte[] bytes) {
    return new Text(bytes.clone());
  }

  public static Text of(byte[] bytes, int from, int to) {
    return new Text(Arrays.copyOfRange(bytes, from, to));
  }

  public static List<Text> listOf(String... texts) {
    return Arrays.stream(texts).map(Text::of).toList();
  }

  /** A copy of the content. */
  public byte[] bytes() {
    return bytes.clone();
  }

  public int length() {
    return bytes.length;
  }

  public boolean isEmpty() {
    return bytes.length == 0;
  }

  /** The text that follows this one in byte order. */
  public Text successor() {
    return new Text(Arrays.copyOf(bytes, bytes.length + 1));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Text text && Arrays.equals(bytes, text.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }

  /** The content, with U+FFFD for what is not UTF-8. */
  @Override
  public String toString() {
    return new String(bytes, UTF_8);
  }
}
