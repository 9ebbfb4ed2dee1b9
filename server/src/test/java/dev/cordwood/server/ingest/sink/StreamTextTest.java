package dev.cordwood.server.ingest.sink;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.storage.block.StreamLabels;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Slice;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class StreamTextTest {
  private static final byte[] ODD = {'"', '\\', '\n', 0, 0x1f, ' ', '~', 0x7f, -1, -61, -87, '='};

  @Property(seed = "20260303")
  void streamsAreSpeltAsStorageSpellsThem(@ForAll long seed) {
    Random random = new Random(seed);
    StreamText text = new StreamText();
    for (int row = 0; row < 3; row++) {
      ByteBuilder expected = new ByteBuilder();
      expected.append('{');
      text.clear();
      for (int label = random.nextInt(4); label > 0; label--) {
        Slice name = anyText(random);
        Slice value = anyText(random);
        StreamLabels.appendLabel(name, value, expected);
        text.add(StreamText.opening(name.toArray()), value.bytes(), value.from(), value.to());
      }
      expected.append('}');
      Slice stream = new Slice();
      text.finish(stream);

      assertThat(stream.toArray()).isEqualTo(expected.toArray());
    }
  }

  private static Slice anyText(Random random) {
    byte[] bytes = new byte[5 + random.nextInt(30)];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] =
          random.nextInt(25) == 0
              ? ODD[random.nextInt(ODD.length)]
              : (byte) random.nextInt('a', 'z');
    }
    Slice slice = new Slice();
    slice.set(bytes, random.nextInt(3), bytes.length - random.nextInt(3));
    return slice;
  }
}
