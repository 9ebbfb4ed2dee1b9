package dev.cordwood.query.transform;

import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.TextPattern;
import dev.cordwood.query.tree.Transform;
import dev.cordwood.query.value.Text;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.TemplateColumn;
import dev.cordwood.storage.token.Templates;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code extract}. */
final class Extract implements FieldFinder {
  private static final int UNWANTED = -1;

  /** The text before the first placeholder, and then the text after each. */
  private final byte[][] literals;

  private final int[] fields;
  private final boolean[] unquotes;
  private final List<String> names = new ArrayList<>();
  private final boolean literalsHaveDigits;
  private final Slice unquoted = new Slice();

  private Extract(TextPattern pattern, List<FieldPattern> needed) {
    List<TextPattern.Placeholder> placeholders = pattern.placeholders();
    literals =
        Stream.concat(
                placeholders.stream().map(TextPattern.Placeholder::before),
                Stream.of(pattern.tail()))
            .map(Text::bytes)
            .toArray(byte[][]::new);
    literalsHaveDigits =
        Stream.of(literals)
            .anyMatch(each -> Templates.nextDigit(each, 0, each.length) < each.length);
    fields = new int[placeholders.size()];
    unquotes = new boolean[fields.length];
    // Of two placeholders with one name the later counts, even if the match ends before it.
    List<@Nullable String> all = new ArrayList<>();
    placeholders.forEach(each -> all.add(each.field()));
    for (int i = 0; i < fields.length; i++) {
      String name = all.get(i);
      fields[i] = UNWANTED;
      if (name != null && all.lastIndexOf(name) == i && FieldPattern.anyMatches(needed, name)) {
        fields[i] = names.size();
        names.add(name);
      }
      unquotes[i] = placeholders.get(i).conversion() != TextPattern.Conversion.PLAIN;
    }
  }

  static Rewrite of(Transform.Extract pipe, List<FieldPattern> needed, Allowance allowance) {
    Extract extract = new Extract(pipe.pattern(), needed);
    return Findings.rewrite(pipe.from(), extract.names, extract, allowance);
  }

  @Override
  public void find(Slice text, Sink sink) {
    byte[] bytes = text.bytes();
    int to = text.to();
    int at =
        literals[0].length == 0 ? text.from() : Bytes.indexOf(bytes, text.from(), to, literals[0]);
    for (int i = 0; at >= 0 && i < fields.length; i++) {
      int from = at + literals[i].length;
      byte[] next = literals[i + 1];
      at = unquotes[i] ? Quoted.read(bytes, from, to, unquoted) : -1;
      if (at >= 0) {
        report(i, unquoted.bytes(), unquoted.from(), unquoted.to(), sink);
        if (!Bytes.equal(bytes, at, Math.min(at + next.length, to), next, 0, next.length)) {
          return;
        }
      } else {
        at = next.length == 0 ? to : Bytes.indexOf(bytes, from, to, next);
        if (at >= 0) {
          report(i, bytes, from, at, sink);
        }
      }
    }
  }

  private void report(int placeholder, byte[] bytes, int from, int to, Sink sink) {
    if (fields[placeholder] != UNWANTED) {
      sink.found(fields[placeholder], bytes, from, to);
    }
  }

  @Override
  public boolean worksOnTemplate(Slice template, TemplateColumn column) {
    if (literalsHaveDigits || Quoted.hasEscape(template)) {
      return false;
    }
    byte[] bytes = template.bytes();
    int to = template.to();
    for (int at = Templates.nextDigit(bytes, template.from(), to);
        at < to;
        at = Templates.nextDigit(bytes, at + 1, to)) {
      if (bytes[at] != Templates.NUMBER) {
        for (byte[] literal : literals) {
          if (mayReachInto(literal, template, at, column)) {
            return false;
          }
        }
      }
    }
    return true;
  }

  /**
   * Whether a literal may overlap the word variable at {@code word}. A word has a digit and the
   * literal has none, so only the letters at one of the literal's ends can.
   */
  private static boolean mayReachInto(
      byte[] literal, Slice template, int word, TemplateColumn column) {
    int length = literal.length;
    int leadEnd = 0;
    while (leadEnd < length && Templates.isSegmentByte(literal[leadEnd])) {
      leadEnd++;
    }
    if (leadEnd == length) {
      return length > 0 && column.wordsMayContain(literal, 0, length);
    }
    int trailStart = length;
    while (Templates.isSegmentByte(literal[trailStart - 1])) {
      trailStart--;
    }
    byte[] bytes = template.bytes();
    return (leadEnd > 0
            && word + 1 < template.to()
            && bytes[word + 1] == literal[leadEnd]
            && column.wordsMayContain(literal, 0, leadEnd))
        || (trailStart < length
            && word > template.from()
            && bytes[word - 1] == literal[trailStart - 1]
            && column.wordsMayContain(literal, trailStart, length));
  }
}
