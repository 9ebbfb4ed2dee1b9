package dev.cordwood.server.cli;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * A flag of VictoriaLogs that Cordwood does not obey.
 *
 * @param refused whether ignoring the flag would be unsafe
 * @param bare whether the flag is true or false, and so may stand without a value
 */
record PeerFlag(boolean refused, boolean bare, String reason) {
  private static final Map<String, PeerFlag> ALL = new TreeMap<>();

  static {
    ignore(
        "Cordwood has no such cache",
        "blockcache.missesBeforeCaching internStringCacheExpireDuration internStringDisableCache? internStringMaxLen");
    ignore(
        "Cordwood always maps its parts into memory, and reads them on a thread for each core",
        "defaultParallelReaders filestream.disableFadvise? fs.disableMincore? fs.disableMmap? fs.maxConcurrency");
    ignore("memory bounds how many requests are read at once", "maxConcurrentInserts");
    ignore("Cordwood has no /insert/native", "nativeinsert.maxRequestSize");
    ignore("every log is on disk before it is acknowledged", "inmemoryDataFlushInterval");
    ignore("an address without a host means IPv4 and IPv6", "enableTCP6?");
    ignore("other sites are shut out unless -http.allowedOrigins names them", "http.disableCORS?");
    ignore("the metrics always have TYPE and HELP lines", "metrics.exposeMetadata?");
    ignore("the log shortens long values by itself", "loggerMaxArgLen");
    ignore("Cordwood has no /debug/pprof; use jcmd", "pprofAuthKey");
    ignore(
        "Cordwood does not push metrics",
        "pushmetrics.disableCompression? pushmetrics.extraLabel pushmetrics.header pushmetrics.interval");
    ignore(
        "a gateway's queries wait their turn under -search.maxConcurrentRequests",
        "internalselect.maxConcurrentRequests");

    add(
        true,
        "Cordwood does not push metrics, so alerts would go silent; scrape /metrics",
        "pushmetrics.url");
  }

  /** By name, with its dash. */
  static Map<String, PeerFlag> all() {
    return Collections.unmodifiableMap(ALL);
  }

  private static void ignore(String reason, String names) {
    add(false, reason, names);
  }

  /** A {@code ?} marks the name of a bare flag. */
  private static void add(boolean refused, String reason, String names) {
    for (String name : names.split(" ", -1)) {
      ALL.put("-" + name.replace("?", ""), new PeerFlag(refused, name.endsWith("?"), reason));
    }
  }
}
