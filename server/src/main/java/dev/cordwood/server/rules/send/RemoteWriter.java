package dev.cordwood.server.rules.send;

import dev.cordwood.query.logql.metric.Labels;
import dev.cordwood.query.logql.metric.Sample;
import dev.cordwood.server.cli.StartException;
import dev.cordwood.server.log.ThrottledWarnings;
import dev.cordwood.server.rules.state.QueueRecord;
import dev.cordwood.server.rules.state.SampleQueue;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.xerial.snappy.Snappy;

/** Queues samples, and sends them one request at a time, since a series must arrive in order. */
public final class RemoteWriter implements Recorder {
  private static final String DROPPED = "cordwood.remote.write.samples.dropped";
  private static final String DROPPED_HELP = "Samples that remote write has given up.";

  private final ThrottledWarnings warnings =
      new ThrottledWarnings(System.getLogger(RemoteWriter.class.getName()));
  private final Target target;
  private final SampleQueue queue;
  private final LongSupplier clock;
  private final Backoff backoff = new Backoff(Duration.ofSeconds(30));
  private final Counter sent;
  private final Counter refused;
  private final Counter errors;
  private SampleQueue.@Nullable Segment segment;

  /** What is left of the segment, as the requests to make. */
  private final Deque<List<QueueRecord>> requests = new ArrayDeque<>();

  public RemoteWriter(Target target, SampleQueue queue, LongSupplier clock, MeterRegistry meters) {
    this.target = target;
    this.queue = queue;
    this.clock = clock;
    sent =
        Counter.builder("cordwood.remote.write.samples.sent")
            .description("Samples that the receiver took.")
            .register(meters);
    errors =
        Counter.builder("cordwood.remote.write.errors")
            .description("Requests that failed, and are made again.")
            .register(meters);
    refused =
        Counter.builder(DROPPED)
            .description(DROPPED_HELP)
            .tag("reason", "refused")
            .register(meters);
    FunctionCounter.builder(DROPPED, queue, SampleQueue::overflowed)
        .description(DROPPED_HELP)
        .tag("reason", "queue_full")
        .register(meters);
    FunctionCounter.builder(DROPPED, queue, SampleQueue::damaged)
        .description(DROPPED_HELP)
        .tag("reason", "damaged")
        .register(meters);
    Gauge.builder("cordwood.remote.write.queue.samples", queue::size)
        .description("Samples that wait to be sent.")
        .register(meters);
  }

  @Override
  public void record(long time, List<Sample> samples, List<Labels> ended) throws IOException {
    for (QueueRecord record : WriteRequests.of(time, samples, ended, queue.samplesPerRecord())) {
      queue.append(record);
    }
  }

  /** Sends until the queue is empty or a request fails. One thread calls this. */
  public void drain() throws InterruptedException {
    try {
      while (!backoff.isPausing(clock.getAsLong())) {
        if (segment == null || !queue.holds(segment)) {
          segment = queue.oldest();
          if (segment == null) {
            return;
          }
          requests.clear();
          requests.add(segment.records());
        }
        SampleQueue.Segment current = segment;
        sendNext();
        if (requests.isEmpty()) {
          queue.remove(current);
        }
      }
    } catch (IOException e) {
      fail("cannot read the queue: " + StartException.describe(e), Duration.ZERO);
    }
  }

  private void sendNext() throws IOException, InterruptedException {
    List<QueueRecord> records = requests.element();
    int samples = records.stream().mapToInt(QueueRecord::samples).sum();
    Target.Outcome outcome = records.isEmpty() ? new Target.Accepted() : post(records);
    if (outcome instanceof Target.Failed(String reason, Duration retryAfter)) {
      fail(reason, retryAfter);
      return;
    }
    backoff.reset();
    requests.remove();
    if (!(outcome instanceof Target.Refused(String reason))) {
      sent.increment(samples);
    } else if (records.size() > 1) {
      // Prometheus refuses a whole request for one sample, and other rules must not suffer for it.
      requests.push(records.subList(records.size() / 2, records.size()));
      requests.push(records.subList(0, records.size() / 2));
    } else {
      refused.increment(samples);
      warnings.warn(
          "refused",
          () -> "%s refused %d samples, which are dropped: %s".formatted(target, samples, reason));
    }
  }

  private Target.Outcome post(List<QueueRecord> records) throws IOException, InterruptedException {
    ByteArrayOutputStream request = new ByteArrayOutputStream();
    records.forEach(record -> request.writeBytes(record.request()));
    return target.post(
        Snappy.compress(request.toByteArray()),
        "Content-Type",
        "application/x-protobuf",
        "Content-Encoding",
        "snappy",
        "X-Prometheus-Remote-Write-Version",
        "0.1.0");
  }

  private void fail(String reason, Duration retryAfter) {
    errors.increment();
    backoff.fail(clock.getAsLong(), retryAfter);
    warnings.warn("failed", () -> "cannot write to " + target + ", and will try again: " + reason);
  }
}
