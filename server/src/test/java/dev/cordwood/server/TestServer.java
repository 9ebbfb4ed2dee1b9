package dev.cordwood.server;

import dev.cordwood.server.http.Routes;
import dev.cordwood.server.select.Selection;
import dev.cordwood.storage.Storage;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;

/**
 * A server in this process, on a free port and a temporary folder, that keeps logs for 100 years.
 */
public final class TestServer extends TestClient implements AutoCloseable {
  private final TestFolder folder = TestFolder.create();
  private String[] flags;
  private Server server;

  private TestServer() {}

  public static TestServer start(String... flags) {
    TestServer started = new TestServer();
    try {
      started.restartWith(flags);
    } catch (RuntimeException e) {
      started.close();
      throw e;
    }
    return started;
  }

  /** Starts again on the same folder. The port changes. */
  public void restart() {
    restartWith(flags);
  }

  public void restartWith(String... newFlags) {
    stop();
    flags = newFlags.clone();
    try {
      server = Server.start(folder.flags(flags));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Stops the server and keeps its folder. */
  public void stop() {
    if (server != null) {
      server.close();
      server = null;
    }
  }

  @Override
  public int port() {
    return server.port();
  }

  public Path dataPath() {
    return folder.data();
  }

  public Storage storage() {
    return server.storage();
  }

  public Selection selection() {
    return server.selection();
  }

  public MeterRegistry meters() {
    return server.meters();
  }

  /** The live route table, to which a test may add before its first request. */
  public Routes routes() {
    return server.routes();
  }

  @Override
  public void close() {
    stop();
    folder.close();
  }
}
