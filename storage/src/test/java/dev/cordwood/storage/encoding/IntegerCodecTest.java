package dev.cordwood.storage.encoding;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class IntegerCodecTest {
  private static byte[] encode(long[] values) {
    ByteBuilder out = new ByteBuilder();
    new IntegerEncoder().write(values, 0, values.length, out);
    return out.toArray();
  }

  private static void assertRoundTrip(long[] values) {
    ByteReader in = new ByteReader(encode(values));
    assertThat(Arrays.mismatch(IntegerDecoder.read(in, values.length), values)).isEqualTo(-1);
    assertThat(in.remaining()).isZero();
  }

  @Property(tries = 500, seed = "1")
  void anyLongsReturn(@ForAll long[] values) {
    assertRoundTrip(values);
  }

  @Property(tries = 2000, seed = "2")
  void shapedListsReturn(@ForAll long seed) {
    Random random = new Random(seed);
    int shift = random.nextInt(64);
    boolean skewed = random.nextBoolean();
    boolean cumulative = random.nextBoolean();
    int runLength = random.nextBoolean() ? 1 : 20;
    long step = random.nextBoolean() ? 1 : 1000;
    long[] values = new long[random.nextInt(random.nextBoolean() ? 20 : 1000)];
    long value = random.nextLong() >> random.nextInt(64);
    for (int i = 0; i < values.length; i++) {
      if (random.nextInt(runLength) == 0) {
        long draw = random.nextLong() >>> (skewed ? random.nextInt(shift, 64) : shift);
        value =
            step * (random.nextInt(9) == 0 && cumulative ? -draw : draw) + (cumulative ? value : 0);
      }
      values[i] = value;
    }
    assertRoundTrip(values);

    long[] codes = Arrays.stream(values).map(each -> (char) each).toArray();
    char[] chars = IntegerDecoder.readChars(new ByteReader(encode(codes)), codes.length);
    assertThat(new String(chars).chars().asLongStream().toArray()).isEqualTo(codes);
  }

  @Test
  void timesOfManyStreamsTakeLittleMoreThanTheirSteps() {
    Random random = new Random(4);
    long[] times = new long[8192];
    for (int i = 0; i < times.length; i++) {
      times[i] =
          i % 500 == 0
              ? random.nextLong(1L << 50)
              : times[i - 1] + random.nextInt(1 << (10 + i / 1000));
    }
    assertRoundTrip(times);
    // The steps have 13.6 bits on average, and the widest 18.
    assertThat(encode(times)).hasSizeLessThan(8192 * 16 / 8);
  }

  @Test
  void regularListsTakeNextToNoRoom() {
    assertThat(
            encode(
                LongStream.range(0, 8192)
                    .map(i -> 1_767_571_200_000_000_000L + i * 1_000_000)
                    .toArray()))
        .hasSizeLessThan(20);
    assertThat(encode(LongStream.range(0, 8192).map(i -> i / 1000).toArray())).hasSizeLessThan(30);
  }

  @Test
  void millisecondsCostNoMoreForBeingNanoseconds() {
    long[] millis = new Random(3).longs(8192, 0, 256).toArray();
    assertThat(encode(Arrays.stream(millis).map(each -> each * 1_000_000).toArray()))
        .hasSizeLessThan(8192 + 16);
  }
}
