package dev.cordwood.server.cluster.wire;

import dev.cordwood.query.batch.BatchCodec;
import dev.cordwood.query.exec.Encoder;
import dev.cordwood.query.exec.QueryException;
import dev.cordwood.query.scan.ScanCounters;
import dev.cordwood.query.shard.Shards;
import dev.cordwood.query.shard.TailNotice;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** A node's answer to a {@link ReadRequest}: packets, of which the last is an end or a failure. */
public final class AnswerFrames {
  public static final String TYPE = "application/vnd.cordwood.frames";

  private static final int BATCH = 'b';
  private static final int HISTORY_END = 'h';
  private static final int NOTICE = 'n';
  private static final int OMITTED = 'o';
  private static final int END = 'e';
  private static final int FAILURE = 'f';

  private AnswerFrames() {}

  /** How a node's query ended, as opposed to the gateway's own. */
  public static final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1;
    private final QueryException.Kind kind;

    Failure(String kind, String message) {
      super(message, null, false, false);
      this.kind = named(QueryException.Kind.values(), kind).orElse(QueryException.Kind.UNAVAILABLE);
    }

    public QueryException.Kind kind() {
      return kind;
    }
  }

  /** For one lane. */
  public static Encoder<byte[]> encoder(boolean compress) {
    ByteBuilder content = new ByteBuilder();
    ByteBuilder packet = new ByteBuilder();
    return batch -> {
      content.clear();
      packet.clear();
      BatchCodec.write(batch, content);
      Packet.write(BATCH, content, compress, packet);
      return List.of(packet.toArray()).iterator();
    };
  }

  public static byte[] historyEnd() {
    return ofTexts(HISTORY_END, List.of());
  }

  /** After its kind and message it may have the count and the time range of skipped rows. */
  public static byte[] notice(TailNotice notice) {
    List<String> texts = new ArrayList<>(List.of(notice.kind(), notice.message()));
    if (notice.skipped() instanceof TailNotice.Skipped(long rows, TimeRange times)) {
      LongStream.of(rows, times.min(), times.max()).mapToObj(Long::toString).forEach(texts::add);
    }
    return ofTexts(NOTICE, texts);
  }

  public static byte[] omitted(String what) {
    return ofTexts(OMITTED, List.of(what));
  }

  /** It has the name and the value of each counter. */
  public static byte[] end(ScanCounters counters) {
    return ofTexts(
        END,
        Stream.of(ScanCounters.Counter.values())
            .flatMap(counter -> Stream.of(counter.name(), Long.toString(counters.get(counter))))
            .toList());
  }

  public static byte[] failure(QueryException.Kind kind, String message) {
    return ofTexts(FAILURE, List.of(kind.name(), message));
  }

  private static byte[] ofTexts(int kind, List<String> texts) {
    ByteBuilder content = new ByteBuilder();
    texts.forEach(content::appendSized);
    ByteBuilder packet = new ByteBuilder();
    Packet.write(kind, content, false, packet);
    return packet.toArray();
  }

  /**
   * Reads an answer to its end. A packet of an unknown kind is passed over.
   *
   * @throws Failure if it ends with one
   */
  public static void read(InputStream in, Shards.Listener listener)
      throws IOException, InterruptedException {
    while (true) {
      Packet packet = Packet.read(in, _ -> {});
      ByteReader content = packet.content();
      switch (packet.kind()) {
        case BATCH -> listener.batch(BatchCodec.read(content));
        case HISTORY_END -> listener.historyEnded();
        case NOTICE -> listener.notice(readNotice(content));
        case OMITTED -> listener.omitted(content.readSizedString());
        case FAILURE -> throw new Failure(content.readSizedString(), content.readSizedString());
        case END -> {
          readCounters(content, listener);
          return;
        }
        default -> {}
      }
    }
  }

  private static TailNotice readNotice(ByteReader in) {
    return new TailNotice(
        in.readSizedString(),
        in.readSizedString(),
        in.remaining() == 0
            ? null
            : new TailNotice.Skipped(
                readNumber(in), new TimeRange(readNumber(in), readNumber(in))));
  }

  private static long readNumber(ByteReader in) {
    return Long.parseLong(in.readSizedString());
  }

  private static void readCounters(ByteReader in, Shards.Listener listener) {
    while (in.remaining() > 0) {
      Optional<ScanCounters.Counter> counter =
          named(ScanCounters.Counter.values(), in.readSizedString());
      long amount = readNumber(in);
      counter.ifPresent(known -> listener.counted(known, amount));
    }
  }

  private static <E extends Enum<E>> Optional<E> named(E[] constants, String name) {
    return Stream.of(constants).filter(each -> each.name().equals(name)).findAny();
  }
}
