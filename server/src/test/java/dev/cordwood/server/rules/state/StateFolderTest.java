package dev.cordwood.server.rules.state;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.query.logql.metric.Labels;
import dev.cordwood.query.logql.metric.Sample;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.fs.Checksums;
import dev.cordwood.storage.fs.FileKind;
import dev.cordwood.storage.fs.LocalDisk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StateFolderTest {
  private static final Labels LABELS = Labels.of(Map.of("app", "wéb"));
  private static final RuleState STATE =
      new RuleState(
          -2,
          new RuleState.Owner(new Tenant(1, -1), "p", "g", "e", 3),
          4,
          List.of(
              new Alert(LABELS, Labels.of(Map.of("a", "b")), 1.5, "l", 5, 6, 7, RuleState.NEVER)),
          List.of(new Sample(LABELS, 2)));

  /** {@link #STATE} in format 1, which every later release must read. */
  private static final String RELEASED =
      "4357442d52554c4501000000ea834b77ffffffff0100000001700167016503000000000000000400"
          + "0000000000000101036170700477c3a9620101610162000000000000f83f016c0500000000000000"
          + "0600000000000000070000000000000000000000000000800101036170700477c3a9620000000000"
          + "000040b8275299";

  private static final String RELEASED_SEGMENT =
      "4357442d534d504c01000000538288030700000001000000361d34ab010061652188560700000002"
          + "0000000f9416c901006291d2d8450700000003000000b73e53140100639251b3b7";

  @TempDir Path root;

  private StateFolder open() throws IOException {
    return new StateFolder(new LocalDisk(), root);
  }

  private static QueueRecord record(int samples, String text) {
    return new QueueRecord(samples, text.getBytes(UTF_8));
  }

  private static List<String> texts(List<QueueRecord> records) {
    return records.stream().map(record -> new String(record.request(), UTF_8)).toList();
  }

  private static List<String> drain(SampleQueue queue) throws IOException {
    List<String> texts = new ArrayList<>();
    for (SampleQueue.Segment segment = queue.oldest(); segment != null; segment = queue.oldest()) {
      texts.addAll(texts(segment.records()));
      queue.remove(segment);
    }
    return texts;
  }

  @Test
  void theFormatsStayReadable() throws IOException {
    assertThat(StateCodec.decode(-2, HexFormat.of().parseHex(RELEASED))).isEqualTo(STATE);
    QueueRecord.Found found = QueueRecord.readAll(HexFormat.of().parseHex(RELEASED_SEGMENT));
    assertThat(texts(found.records())).containsExactly("a", "b", "c");
    assertThat(found.samples()).isEqualTo(6);
  }

  @Test
  void aStateComesBackAndAnUnfinishedWriteDoesNot() throws IOException {
    try (StateFolder folder = open()) {
      folder.write(STATE);
      assertThatThrownBy(this::open).hasMessageContaining("in use by another process");
    }
    Path unfinished = Files.writeString(root.resolve("fffffffffffffffe.next"), "half");
    try (StateFolder folder = open()) {
      assertThat(folder.readAll()).containsExactly(STATE);
    }
    assertThat(unfinished).doesNotExist();
  }

  @Test
  void anyDamageToAStateIsNoticedAndCostsOnlyThatState() throws IOException {
    byte[] whole = StateCodec.encode(STATE);
    for (int at = 0; at < whole.length; at++) {
      byte[] flipped = whole.clone();
      flipped[at] ^= 1;
      assertThat(StateCodec.decode(-2, flipped)).isNull();
      assertThat(StateCodec.decode(-2, Arrays.copyOf(whole, at))).isNull();
    }
    Files.write(root.resolve("0000000000000001.state"), Arrays.copyOf(whole, 30));
    try (StateFolder folder = open()) {
      folder.write(STATE);
      assertThat(folder.readAll()).containsExactly(STATE);
    }
    assertThat(root.resolve("0000000000000001.damaged")).hasSize(30);
  }

  @Test
  void aNewerFormatIsRefusedAndLeftAlone() throws IOException {
    Files.createDirectory(root.resolve("queue"));
    for (var file :
        Map.of("0000000000000001.state", "CWD-RULE", "queue/0000000000000000.samples", "CWD-SMPL")
            .entrySet()) {
      ByteBuilder header = new ByteBuilder();
      header.append(file.getValue());
      header.appendInt(2);
      Checksums.seal(header, 0);
      Files.write(root.resolve(file.getKey()), header.toArray());
    }
    try (StateFolder folder = open()) {
      assertThatThrownBy(folder::readAll).hasMessageContaining("has format 2");
      assertThatThrownBy(() -> folder.openQueue(10)).hasMessageContaining("has format 2");
    }
    assertThat(root.resolve("0000000000000001.state")).exists();
  }

  @Test
  void theQueueKeepsItsOrderOverRestartsAndDropsTheOldest() throws IOException {
    try (StateFolder folder = open()) {
      try (SampleQueue queue = folder.openQueue(32)) {
        for (int i = 0; i < 10; i++) {
          queue.append(record(2, "r" + i));
        }
      }
      try (SampleQueue queue = folder.openQueue(32)) {
        assertThat(queue.size()).isEqualTo(20);
        for (int i = 10; i < 20; i++) {
          queue.append(record(2, "r" + i));
        }
        assertThat(queue.overflowed()).isEqualTo(8);
        assertThat(drain(queue)).isEqualTo(IntStream.range(4, 20).mapToObj(i -> "r" + i).toList());
        assertThat(queue.size()).isZero();
      }
    }
    assertThat(root.resolve("queue")).isEmptyDirectory();
  }

  @Test
  void damageCostsOneRecordOfTheQueueAndIsCounted() throws IOException {
    Path file = root.resolve("queue/0000000000000000.samples");
    try (StateFolder folder = open()) {
      try (SampleQueue queue = folder.openQueue(1000)) {
        queue.append(record(1, "a"));
        queue.append(record(2, "b"));
        queue.append(record(3, "c"));
      }
      byte[] whole = Files.readAllBytes(file);
      int each = (whole.length - FileKind.HEADER_BYTES) / 3;
      for (int at = 0; at < whole.length; at++) {
        int hit = Math.floorDiv(at - FileKind.HEADER_BYTES, each);
        List<String> rest = new ArrayList<>(List.of("a", "b", "c"));
        assertThat(texts(QueueRecord.readAll(Arrays.copyOf(whole, at)).records()))
            .isEqualTo(rest.subList(0, Math.max(0, hit)));
        if (hit >= 0) {
          rest.remove(hit);
        }
        byte[] flipped = whole.clone();
        flipped[at] ^= 1;
        assertThat(texts(QueueRecord.readAll(flipped).records())).isEqualTo(rest);
      }

      try (SampleQueue queue = folder.openQueue(1000)) {
        queue.append(record(1, "d"));
        whole[FileKind.HEADER_BYTES + each] ^= 1;
        Files.write(file, whole);
        assertThat(drain(queue)).containsExactly("a", "c", "d");
        assertThat(queue.damaged()).isEqualTo(2);
      }
    }
  }
}
