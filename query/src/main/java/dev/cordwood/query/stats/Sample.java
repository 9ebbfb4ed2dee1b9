package dev.cordwood.query.stats;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;

/** {@code any} and {@code row_any}: the first value or row that is not empty. */
final class Sample implements TextResults {
  private final RowText text;
  private final byte[] nothing;
  private final Texts samples = new Texts();

  private Sample(RowText text, String nothing) {
    this.text = text;
    this.nothing = nothing.getBytes(UTF_8);
  }

  static Sample ofValue(List<FieldPattern> fields) {
    return new Sample(RowText.field(fields.getFirst().name()), "");
  }

  static Sample ofRow(List<FieldPattern> fields) {
    return new Sample(RowText.json(batch -> batch.fieldNames(fields)), "{}");
  }

  @Override
  public void grow(int capacity) {
    samples.grow(capacity);
  }

  @Override
  public void add(Batch batch, int[] groups) {
    IntFunction<byte[]> rows = text.lazily(batch);
    for (int i = 0; i < batch.count(); i++) {
      if (samples.get(groups[i]) == null) {
        byte[] sample = rows.apply(batch.rows()[i]);
        if (!Arrays.equals(sample, nothing)) {
          samples.set(groups[i], sample);
        }
      }
    }
  }

  @Override
  public void writeState(int group, ByteBuilder out) {
    samples.write(group, out);
  }

  @Override
  public void mergeState(int group, ByteReader in) {
    byte[] sample = Texts.read(in);
    if (sample != null && samples.get(group) == null) {
      samples.set(group, sample);
    }
  }

  @Override
  public void appendResult(int group, ByteBuilder out) {
    out.append(Objects.requireNonNullElse(samples.get(group), nothing));
  }

  @Override
  public long retainedBytes() {
    return samples.retainedBytes();
  }
}
