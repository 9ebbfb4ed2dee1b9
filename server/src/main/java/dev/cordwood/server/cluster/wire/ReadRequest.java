package dev.cordwood.server.cluster.wire;

import static java.util.Objects.requireNonNull;

import dev.cordwood.query.logql.syntax.LogQl;
import dev.cordwood.query.parse.LogsQl;
import dev.cordwood.query.shard.Fragment;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Printer;
import dev.cordwood.query.value.Text;
import dev.cordwood.query.window.Anchors;
import dev.cordwood.storage.block.Tenant;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A query or a live tail, as a gateway asks it of a node. The tenant is in the headers.
 *
 * @param history for a tail, the stored rows to begin with
 */
public record ReadRequest(
    Expectation expects, Piece piece, @Nullable Piece history, boolean compress) {
  public ReadRequest {
    requireNonNull(expects, "expects");
    requireNonNull(piece, "piece");
  }

  /** A {@link Fragment}, with its query as LogsQL. */
  public record Piece(
      String query,
      List<Names> hidden,
      List<Names> needed,
      List<Places> anchors,
      boolean allowPartial,
      long timeoutNanos) {
    public Piece {
      requireNonNull(query, "query");
      hidden = List.copyOf(hidden);
      needed = List.copyOf(needed);
      anchors = List.copyOf(anchors);
    }

    public static Piece of(Fragment fragment) {
      return new Piece(
          Printer.print(fragment.query()),
          fragment.hiddenFields().stream().map(Names::of).toList(),
          fragment.needed().stream().map(Names::of).toList(),
          fragment.anchors().stream().map(Places::of).toList(),
          fragment.allowPartial(),
          TimeUnit.NANOSECONDS.convert(fragment.timeout()));
    }

    public Fragment toFragment(Tenant tenant) {

      return new Fragment(
          LogsQl.parsePrinted(query, LogQl.EMBEDDED),
          tenant,
          hidden.stream().map(Names::toPattern).toList(),
          needed.stream().map(Names::toPattern).toList(),
          anchors.stream().map(Places::toAnchors).toList(),
          allowPartial,
          Duration.ofNanos(timeoutNanos));
    }
  }

  /** A {@link FieldPattern}. */
  public record Names(String name, boolean prefix) {
    static Names of(FieldPattern pattern) {
      return new Names(pattern.name(), pattern.prefix());
    }

    FieldPattern toPattern() {
      return new FieldPattern(name, prefix);
    }
  }

  /** {@link Anchors}, with the stream in Base64. */
  public record Places(String stream, List<Long> times) {
    static Places of(Anchors anchors) {
      return new Places(
          Base64.getEncoder().encodeToString(anchors.stream().bytes()), anchors.times());
    }

    Anchors toAnchors() {
      return new Anchors(Text.of(Base64.getDecoder().decode(stream)), times);
    }
  }
}
