package dev.cordwood.server.ingest.syslog;

import dev.cordwood.server.ingest.sink.IngestLog;
import dev.cordwood.server.ingest.sink.RowSink;
import dev.cordwood.server.ingest.sink.RowSinks;
import dev.cordwood.server.ingest.sink.UnavailableException;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;

/** One address that takes syslog. All its senders share a sink, and so its batches. */
abstract class Listener implements AutoCloseable {
  private static final System.Logger LOG = System.getLogger(Listener.class.getName());
  private static final Duration QUIET = Duration.ofMillis(100);
  private static final Duration MAX_DRAIN = Duration.ofSeconds(3);

  final ListenerSettings settings;
  final RowSink sink;
  final IngestLog log;
  final ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor();
  private final RowSinks sinks;
  private volatile boolean stopping;
  private volatile long lastRead = System.nanoTime();

  Listener(ListenerSettings settings, RowSinks sinks) {
    this.settings = settings;
    this.sinks = sinks;
    this.log = sinks.log();
    this.sink =
        sinks.openPatient(
            "syslog_" + settings.transport(),
            "the senders to " + settings.address(),
            settings.mapping(),
            this::isStopping);
  }

  /** Binds the address and starts to take messages. */
  abstract void start() throws IOException;

  /** Closes every socket, which ends the threads. */
  abstract void closeSockets() throws IOException;

  final SyslogReader newReader() {
    return new SyslogReader(settings, sink, sinks.memory());
  }

  final void noteRead() {
    lastRead = System.nanoTime();
  }

  final boolean isStopping() {
    return stopping;
  }

  /** Senders get no acknowledgement, so what has reached this machine is read and stored first. */
  @Override
  public final void close() {
    long deadline = System.nanoTime() + MAX_DRAIN.toNanos();
    noteRead();
    while (System.nanoTime() - lastRead < QUIET.toNanos() && System.nanoTime() - deadline < 0) {
      LockSupport.parkNanos(QUIET.toNanos() / 4);
    }
    stopping = true;
    try {
      closeSockets();
    } catch (IOException e) {
      LOG.log(Level.WARNING, "cannot close " + settings.address() + ": " + e.getMessage());
    }
    threads.close();
    try (sink) {
      sink.finish();
    } catch (UnavailableException e) {
      LOG.log(Level.ERROR, "lost syslog messages to " + settings.address() + ": " + e.getMessage());
    }
  }
}
