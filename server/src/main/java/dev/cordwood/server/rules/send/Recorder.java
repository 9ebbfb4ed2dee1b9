package dev.cordwood.server.rules.send;

import dev.cordwood.query.logql.metric.Labels;
import dev.cordwood.query.logql.metric.Sample;
import java.io.IOException;
import java.util.List;

/** Takes the samples of evaluations. */
public interface Recorder {
  Recorder NOWHERE = (_, _, _) -> {};

  /** Returns once they are safe. {@code ended} are the series that no longer have a value. */
  void record(long time, List<Sample> samples, List<Labels> ended) throws IOException;
}
