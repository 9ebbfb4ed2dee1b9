package dev.cordwood.storage.block;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.ConstantColumn;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class StreamLabelsTest {
  private static Slice write(List<Slice> namesAndValues) {
    ByteBuilder out = new ByteBuilder();
    out.append('{');
    for (int i = 0; i < namesAndValues.size(); i += 2) {
      StreamLabels.appendLabel(namesAndValues.get(i), namesAndValues.get(i + 1), out);
    }
    out.append('}');
    Slice stream = new Slice();
    stream.set(out);
    return stream;
  }

  private static List<byte[]> read(Slice stream) {
    List<byte[]> found = new ArrayList<>();
    StreamLabels labels = new StreamLabels();
    labels.reset(stream);
    while (labels.next()) {
      found.add(labels.name().toArray());
      found.add(labels.value().toArray());
    }
    return found;
  }

  private static Slice slice(byte[] bytes) {
    Slice slice = new Slice();
    slice.set(bytes, 0, bytes.length);
    return slice;
  }

  @Property(seed = "1")
  void anyBytesReturn(@ForAll @Size(4) List<byte @Size(max = 6) []> namesAndValues) {
    assertThat(read(write(namesAndValues.stream().map(StreamLabelsTest::slice).toList())))
        .containsExactlyElementsOf(namesAndValues);
  }

  @Test
  void spelling() {
    assertThat(
            write(
                    List.of(
                        Slice.of("k8s.pod"),
                        Slice.of("é \"a\"\n\u00a0\u0001"),
                        Slice.of("x=y"),
                        Slice.of("1")))
                .toString())
        .isEqualTo("{k8s.pod=\"é \\\"a\\\"\\n\\u00a0\\x01\",\"x=y\"=\"1\"}");
  }

  @Test
  void aNameThatEndsInABraceIsNotTakenForTheStart() {
    assertThat(read(write(List.of(Slice.of("a{"), Slice.of("{"), Slice.of("b"), Slice.of("2")))))
        .hasSize(4);
  }

  @Test
  void otherTextHasNoLabels() {
    for (String text :
        List.of(
            "", "{", "{}", "a=\"b\"", "{a}", "{a=b}", "{a=\"b}", "{a=\"\\q\"}", "{a=\"\\x1\"}")) {
      assertThat(read(Slice.of(text))).as(text).isEmpty();
    }
  }

  @Test
  void idsNeverChange() {
    // The start of `printf '{app="cart"}' | sha256sum`, after the tenant.
    assertThat(StreamIds.of(new Tenant(123, 456), ConstantColumn.of("{app=\"cart\"}", 2)).string(1))
        .isEqualTo("0000007b000001c880371aea1c81f93801de296255a0b475");
  }
}
