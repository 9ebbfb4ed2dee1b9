package dev.cordwood.server.rules.state;

import dev.cordwood.query.logql.metric.Labels;
import dev.cordwood.query.logql.metric.Sample;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.fs.Checksums;
import dev.cordwood.storage.fs.FileKind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A state file is a header and one section. Numbers take eight bytes, texts are sized, and a list
 * follows its varint count.
 *
 * <pre>
 * section  tenant, product, group, expr, interval, time, list of alert, list of series
 * alert    labels, annotations, value, link, activeAt, firedAt, missingSince, resolvedAt
 * series   labels, value
 * labels   list of name and value
 * </pre>
 */
final class StateCodec {
  private StateCodec() {}

  static byte[] encode(RuleState state) {
    ByteBuilder out = new ByteBuilder();
    FileKind.RULE_STATE.appendHeader(out);
    RuleState.Owner owner = state.owner();
    out.appendLong(owner.tenant().pack());
    Stream.of(owner.product(), owner.group(), owner.expr()).forEach(out::appendSized);
    out.appendLong(owner.interval());
    out.appendLong(state.time());
    out.appendVarLong(state.alerts().size());
    for (Alert alert : state.alerts()) {
      append(alert.labels(), out);
      append(alert.annotations(), out);
      out.appendLong(Double.doubleToLongBits(alert.value()));
      out.appendSized(alert.link());
      LongStream.of(alert.activeAt(), alert.firedAt(), alert.missingSince(), alert.resolvedAt())
          .forEach(out::appendLong);
    }
    out.appendVarLong(state.series().size());
    for (Sample sample : state.series()) {
      append(sample.labels(), out);
      out.appendLong(Double.doubleToLongBits(sample.value()));
    }
    Checksums.seal(out, FileKind.HEADER_BYTES);
    return out.toArray();
  }

  /** Null if the file is damaged. */
  static @Nullable RuleState decode(long id, byte[] file) {
    if (FileKind.RULE_STATE.versionOf(file) == FileKind.NO_VERSION
        || !Checksums.isIntact(file, FileKind.HEADER_BYTES, file.length)) {
      return null;
    }
    ByteReader in = new ByteReader(file, FileKind.HEADER_BYTES, file.length - Checksums.BYTES);
    RuleState.Owner owner =
        new RuleState.Owner(
            Tenant.unpack(in.readLong()),
            in.readSizedString(),
            in.readSizedString(),
            in.readSizedString(),
            in.readLong());
    long time = in.readLong();
    List<Alert> alerts = new ArrayList<>();
    for (int left = in.readVarInt(); left > 0; left--) {
      alerts.add(
          new Alert(
              labels(in),
              labels(in),
              Double.longBitsToDouble(in.readLong()),
              in.readSizedString(),
              in.readLong(),
              in.readLong(),
              in.readLong(),
              in.readLong()));
    }
    List<Sample> series = new ArrayList<>();
    for (int left = in.readVarInt(); left > 0; left--) {
      series.add(new Sample(labels(in), Double.longBitsToDouble(in.readLong())));
    }
    return new RuleState(id, owner, time, alerts, series);
  }

  private static void append(Labels labels, ByteBuilder out) {
    out.appendVarLong(labels.asMap().size());
    labels
        .asMap()
        .forEach(
            (name, value) -> {
              out.appendSized(name);
              out.appendSized(value);
            });
  }

  private static Labels labels(ByteReader in) {
    Map<String, String> values = new HashMap<>();
    for (int left = in.readVarInt(); left > 0; left--) {
      values.put(in.readSizedString(), in.readSizedString());
    }
    return Labels.of(values);
  }
}
