package dev.cordwood.query.stage;

import dev.cordwood.query.label.LabelNames;
import dev.cordwood.storage.bytes.Digits;
import dev.cordwood.storage.bytes.Slice;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** A path such as {@code a.b[0]["c d"]}. */
public final class JsonPath {
  /** A member's key, or without one an element's place. */
  record Turn(@Nullable Slice key, int index) {}

  private final String text;
  private final List<Turn> turns = new ArrayList<>();
  private int at;

  private JsonPath(String text) {
    this.text = text;
  }

  /** Throws IllegalArgumentException, with the reason, if the text is no path. */
  public static void check(String text) {
    var _ = parse(text);
  }

  static List<Turn> parse(String text) {
    JsonPath path = new JsonPath(text);
    do {
      path.turn();
    } while (path.skipSpace() < text.length());
    return path.turns;
  }

  private void turn() {
    if (!accept('[')) {
      if (!turns.isEmpty() && !accept('.')) {
        throw expected("'.' or '['");
      }
      String key = run(LabelNames::isNamePart);
      if (!LabelNames.isValid(key)) {
        throw expected("a key; write other keys as [\"a-b\"]");
      }
      turns.add(new Turn(Slice.of(key), -1));
      return;
    }
    if (accept('"')) {
      int quote = text.indexOf('"', at);
      if (quote < 0) {
        throw expected("a closing quote");
      }
      turns.add(new Turn(Slice.of(text.substring(at, quote)), -1));
      at = quote + 1;
    } else {
      String digits = run(Digits::isDigit);
      if (digits.isEmpty() || digits.length() > 9) {
        throw expected("an index or a quoted key");
      }
      turns.add(new Turn(null, Integer.parseInt(digits)));
    }
    if (!accept(']')) {
      throw expected("']'");
    }
  }

  private String run(IntPredicate part) {
    int start = skipSpace();
    while (at < text.length() && part.test(text.charAt(at))) {
      at++;
    }
    return text.substring(start, at);
  }

  private boolean accept(char symbol) {
    boolean found = skipSpace() < text.length() && text.charAt(at) == symbol;
    at += found ? 1 : 0;
    return found;
  }

  private int skipSpace() {
    while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
      at++;
    }
    return at;
  }

  private IllegalArgumentException expected(String what) {
    return new IllegalArgumentException(
        "character %d of the JSON path should be %s".formatted(at + 1, what));
  }
}
