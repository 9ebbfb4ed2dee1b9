package dev.cordwood.query.stats;

import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import java.util.List;

/** A function of each group's distinct tuples. */
abstract class Distinct implements Accumulator {
  final List<FieldPattern> fields;
  final DistinctSets sets;

  Distinct(List<FieldPattern> fields, int width, long limit) {
    this.fields = fields;
    this.sets = new DistinctSets(width, limit);
  }

  @Override
  public void grow(int capacity) {
    sets.grow(capacity);
  }

  @Override
  public void writeState(int group, ByteBuilder out) {
    sets.writeState(group, out);
  }

  @Override
  public void mergeState(int group, ByteReader in) {
    sets.mergeState(group, in);
  }

  @Override
  public long retainedBytes() {
    return sets.retainedBytes();
  }

  @Override
  public void absorb(Accumulator other, int[] groups) {
    sets.absorb(((Distinct) other).sets, groups);
  }
}
