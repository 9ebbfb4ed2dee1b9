package dev.cordwood.server.ingest.syslog;

import dev.cordwood.server.cli.Converters;
import dev.cordwood.server.cli.StartException;
import dev.cordwood.server.ingest.sink.RowSinks;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.net.UnixDomainSocketAddress;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;

/** All the syslog listeners that the flags ask for. */
public final class SyslogListeners implements AutoCloseable {
  private static final System.Logger LOG = System.getLogger(SyslogListeners.class.getName());

  private final RowSinks sinks;
  private final List<Listener> listeners = new ArrayList<>();

  public SyslogListeners(RowSinks sinks) {
    this.sinks = sinks;
  }

  /** Throws a {@link StartException} if a flag is wrong or an address cannot be had. */
  public void start(SyslogFlags flags) throws IOException {
    Clock clock = flags.clock();
    for (ListenerFlags lists : List.of(flags.tcp.lists(), flags.udp.lists(), flags.unix.lists())) {
      for (int index = 0; index < lists.addresses().size(); index++) {
        if (!lists.addresses().get(index).isEmpty()) {
          start(create(lists.settings(index, clock), flags, index));
        }
      }
    }
  }

  private Listener create(ListenerSettings settings, SyslogFlags flags, int index)
      throws IOException {
    String address = settings.address();
    if (address.startsWith("unixgram:")) {
      throw new StartException(
          "cannot listen on "
              + address
              + ": Java has only stream sockets; use UDP or drop unixgram:");
    }
    return switch (settings.transport()) {
      case "tcp" ->
          new StreamListener(settings, Converters.listenAddress(address), flags.tls(index), sinks);
      case "udp" -> new DatagramListener(settings, Converters.listenAddress(address), sinks);
      default ->
          new StreamListener(
              settings,
              UnixDomainSocketAddress.of(address.replaceFirst("^unix:", "")),
              null,
              sinks);
    };
  }

  private void start(Listener listener) {
    String place = listener.settings.transport() + " " + listener.settings.address();
    listeners.add(listener);
    try {
      listener.start();
    } catch (IOException e) {
      throw new StartException("cannot listen for syslog on " + place + ": " + e.getMessage());
    }
    LOG.log(Level.INFO, "listening for syslog on " + place);
  }

  @Override
  public void close() {
    listeners.forEach(Listener::close);
  }
}
