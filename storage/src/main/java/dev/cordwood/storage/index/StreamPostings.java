package dev.cordwood.storage.index;

import dev.cordwood.storage.block.StreamSelector;
import dev.cordwood.storage.bytes.ByteReader;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.roaringbitmap.buffer.ImmutableRoaringBitmap;
import org.roaringbitmap.buffer.MutableRoaringBitmap;

/**
 * Maps a part's label values to its streams, which are numbered block by block (a stream that spans
 * blocks has a number in each). For each label: its sized name, a varint count of values, and each
 * sized value with a sized RoaringBitmap in the portable format. Nothing is known of a label that
 * is not listed.
 */
public final class StreamPostings {
  private static final byte[] NO_VALUE = {};

  private final Map<String, List<Posting>> postingsByLabel = new HashMap<>();

  private record Posting(byte[] value, ByteBuffer streams) {}

  public StreamPostings(ByteReader in) {
    while (in.remaining() > 0) {
      String label = in.readSizedString();
      List<Posting> postings = new ArrayList<>();
      for (int left = in.readVarInt(); left > 0; left--) {
        int valueLength = in.readVarInt();
        int valueStart = in.skip(valueLength);
        int bitmapLength = in.readVarInt();
        postings.add(
            new Posting(
                Arrays.copyOfRange(in.array(), valueStart, valueStart + valueLength),
                ByteBuffer.wrap(in.array(), in.skip(bitmapLength), bitmapLength)));
      }
      postingsByLabel.put(label, postings);
    }
  }

  /** The numbers, below {@code streams}, of the streams that the selector may accept. */
  public ImmutableRoaringBitmap select(StreamSelector selector, int streams) {
    MutableRoaringBitmap selected = new MutableRoaringBitmap();
    for (List<StreamSelector.Condition> conditions : selector.alternatives()) {
      MutableRoaringBitmap alternative = MutableRoaringBitmap.bitmapOfRange(0, streams);
      for (StreamSelector.Condition condition : conditions) {
        narrow(alternative, condition);
      }
      selected.or(alternative);
    }
    return selected;
  }

  private void narrow(MutableRoaringBitmap streams, StreamSelector.Condition condition) {
    List<Posting> postings = postingsByLabel.get(condition.label());
    if (postings == null) {
      return;
    }
    // Streams without the label are in no posting, so collect the side that they are not on.
    boolean acceptsMissing = condition.accepts().test(NO_VALUE);
    MutableRoaringBitmap others = new MutableRoaringBitmap();
    for (Posting posting : postings) {
      if (condition.accepts().test(posting.value) != acceptsMissing) {
        others.or(new ImmutableRoaringBitmap(posting.streams.slice()));
      }
    }
    if (acceptsMissing) {
      streams.andNot(others);
    } else {
      streams.and(others);
    }
  }
}
