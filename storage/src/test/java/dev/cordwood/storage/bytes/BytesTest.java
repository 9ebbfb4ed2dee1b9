package dev.cordwood.storage.bytes;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;

/** Holds the word-at-a-time code equal to the JDK's plain code. */
class BytesTest {
  @Property(seed = "1")
  void search(
      @ForAll @Chars({'a', 'b', '\u00e1'}) @StringLength(max = 60) String text,
      @ForAll @Chars({'a', 'b', '\u00e1'}) @StringLength(min = 1, max = 4) String needle) {
    byte[] framed = (needle + text + needle).getBytes(ISO_8859_1);
    byte[] wanted = needle.getBytes(ISO_8859_1);
    int from = wanted.length;
    int expected = text.indexOf(needle);
    assertThat(Bytes.indexOf(framed, from, from + text.length(), wanted))
        .isEqualTo(expected < 0 ? -1 : from + expected);
    expected = text.indexOf(needle.charAt(0));
    assertThat(Bytes.indexOf(framed, from, from + text.length(), wanted[0]))
        .isEqualTo(expected < 0 ? -1 : from + expected);
  }

  @Property(seed = "2", tries = 200)
  void table(@ForAll List<@Chars({'a', '\0'}) @StringLength(max = 20) String> strings) {
    BytesTable table = new BytesTable();
    List<String> distinct = new ArrayList<>();
    for (String string : strings) {
      byte[] bytes = string.getBytes(UTF_8);
      assertThat(table.find(bytes, 0, bytes.length)).isEqualTo(distinct.indexOf(string));
      if (!distinct.contains(string)) {
        distinct.add(string);
      }
      assertThat(table.add(bytes, 0, bytes.length)).isEqualTo(distinct.indexOf(string));
    }
  }

  @Property(seed = "3")
  void digitsAndVarints(@ForAll long value) {
    ByteBuilder out = new ByteBuilder(0);
    Digits.append(value, out);
    assertThat(out.toString()).isEqualTo(Long.toString(value));
    assertThat(Digits.parse(out.array(), 0, out.length())).isEqualTo(Math.max(value, -1));
    out.clear();
    out.appendSignedVarLong(value);
    assertThat(new ByteReader(out.toArray()).readSignedVarLong()).isEqualTo(value);
  }

  @Property(seed = "5")
  void paddedDigits(
      @ForAll @IntRange(max = 100_000_099) int value,
      @ForAll @IntRange(min = 1, max = 10) int width) {
    ByteBuilder out = new ByteBuilder(0);
    Digits.appendPadded(value, width, out);
    assertThat(out.toString()).isEqualTo("%010d".formatted(value).substring(10 - width));
  }

  @Property(seed = "4")
  void utf8(@ForAll @IntRange(max = Character.MAX_CODE_POINT) int codePoint, @ForAll byte stray) {
    ByteBuilder out = new ByteBuilder();
    out.appendCodePoint(codePoint);
    byte[] bytes = out.toArray();
    int expected = Character.getType(codePoint) == Character.SURROGATE ? Utf8.MALFORMED : codePoint;
    assertThat(Utf8.codePointAt(bytes, 0, bytes.length)).isEqualTo(expected);
    assertThat(Utf8.codePointBefore(bytes, 0, bytes.length)).isEqualTo(expected);
    bytes[bytes.length / 2] = stray;
    assertThat(Utf8.isValid(bytes, 0, bytes.length))
        .isEqualTo(Arrays.equals(new String(bytes, UTF_8).getBytes(UTF_8), bytes));
  }
}
