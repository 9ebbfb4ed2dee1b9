package dev.cordwood.query.transform;

import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.value.Words;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.BytesTable;
import dev.cordwood.storage.bytes.Slice;

/** {@code unpack_words}. */
final class UnpackWords {
  /** Emptying a table costs as much as it once held, so a table of more words is not reused. */
  private static final int MOST_REUSED_WORDS = 256;

  private final boolean dropDuplicates;
  private BytesTable seen = new BytesTable();

  private UnpackWords(boolean dropDuplicates) {
    this.dropDuplicates = dropDuplicates;
  }

  static Rewrite of(Pipe.UnpackWords pipe, Allowance allowance) {
    return Rewrite.ofValue(
        pipe.from(), pipe.as(), allowance, new UnpackWords(pipe.dropDuplicates())::append);
  }

  private void append(Slice value, ByteBuilder out) {
    byte[] bytes = value.bytes();
    int to = value.to();
    out.append('[');
    int start = out.length();
    for (int at = Words.nextWord(bytes, value.from(), to); at < to; ) {
      int end = Words.endOfWord(bytes, at, to);
      if (!dropDuplicates || isNew(bytes, at, end)) {
        if (out.length() > start) {
          out.append(',');
        }
        // No character of a word needs an escape.
        out.append('"');
        out.append(bytes, at, end);
        out.append('"');
      }
      at = Words.nextWord(bytes, end, to);
    }
    out.append(']');
    if (seen.size() > MOST_REUSED_WORDS) {
      seen = new BytesTable();
    } else if (seen.size() > 0) {
      seen.clear();
    }
  }

  private boolean isNew(byte[] bytes, int from, int to) {
    int known = seen.size();
    return seen.add(bytes, from, to) == known;
  }
}
