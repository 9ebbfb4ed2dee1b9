package dev.cordwood.storage.column;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Digits;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class Rfc3339Test {
  @Property(seed = "20260302")
  void timesAreSpeltAsTheJdkSpellsThem(@ForAll long anyTime, @ForAll byte choice) {
    int digits = Math.floorMod(choice, 10);
    long nanos = anyTime - anyTime % Digits.powerOfTen(Math.floorMod(choice / 10, 10));
    String pattern = "uuuu-MM-dd'T'HH:mm:ss" + (digits == 0 ? "" : "." + "S".repeat(digits)) + "X";
    OffsetDateTime time = Instant.EPOCH.plusNanos(nanos).atOffset(ZoneOffset.UTC);
    ByteBuilder out = new ByteBuilder(1);
    out.append('>');

    Rfc3339.append(nanos, digits, out);

    assertThat(out).hasToString(">" + DateTimeFormatter.ofPattern(pattern).format(time));
    assertThat(Rfc3339.format(nanos))
        .isEqualTo(DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(time));
  }
}
