package dev.cordwood.server.metrics;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.sun.management.OperatingSystemMXBean;
import com.sun.management.UnixOperatingSystemMXBean;
import dev.cordwood.server.cli.FlagParser;
import dev.cordwood.server.cli.Version;
import dev.cordwood.server.log.ServerLog;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The process, its version, its flags and its log. */
final class ProcessMeters {
  private ProcessMeters() {}

  static void register(Meters meters, List<FlagParser.Setting> settings) {
    // VictoriaLogs's dashboards find their targets by the start of this label.
    String version = "victoria-logs-v" + Version.COMPATIBLE + "-cordwood-" + Version.number();
    meters.gauge(
        "vm_app_version",
        "The version, in labels",
        () -> 1,
        "version",
        version,
        "short_version",
        "v" + Version.number());
    for (FlagParser.Setting flag : settings) {
      meters.gauge(
          "flag",
          "A flag, in labels",
          () -> 1,
          "name",
          flag.name(),
          "value",
          flag.value(),
          "is_set",
          String.valueOf(flag.given()));
    }
    for (String level : ServerLog.LEVELS) {
      meters.counter(
          "vm_log_messages",
          "Messages in the server's log",
          () -> ServerLog.count(level),
          "level",
          level);
    }
    double started = ManagementFactory.getRuntimeMXBean().getStartTime() / 1e3;
    meters.gauge(
        "vm_app_start_timestamp", "When the process started, in Unix seconds", () -> started);
    meters.gauge(
        "process_start_time_seconds", "When the process started, in Unix seconds", () -> started);
    meters.gauge(
        "vm_app_uptime_seconds",
        "The age of the process",
        () -> ManagementFactory.getRuntimeMXBean().getUptime() / 1e3);
    addResources(meters);
  }

  private static void addResources(Meters meters) {
    OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    meters.gauge(
        "vm_available_cpu_cores", "Cores that the process may use", system::getAvailableProcessors);
    meters.gauge(
        "process_cpu_cores_available",
        "Cores that the process may use",
        system::getAvailableProcessors);
    meters.gauge(
        "vm_available_memory_bytes",
        "The memory of the machine or container",
        system::getTotalMemorySize);
    meters.counter("process_cpu_seconds", "CPU time used", () -> system.getProcessCpuTime() / 1e9);
    if (system instanceof UnixOperatingSystemMXBean unix) {
      meters.gauge("process_open_fds", "Open files and sockets", unix::getOpenFileDescriptorCount);
      meters.gauge(
          "process_max_fds",
          "The limit on open files and sockets",
          unix::getMaxFileDescriptorCount);
    }
    if (!Double.isNaN(resident("VmRSS:"))) {
      meters.gauge("process_resident_memory_bytes", "Resident memory", () -> resident("VmRSS:"));
      meters.gauge(
          "process_resident_memory_anon_bytes",
          "Resident memory less mapped files",
          () -> resident("RssAnon:"));
    }
  }

  /** A size from Linux's status of the process, or NaN. */
  private static double resident(String label) {
    try (Stream<String> lines = Files.lines(Path.of("/proc/self/status"), ISO_8859_1)) {
      return lines
          .filter(line -> line.startsWith(label))
          .mapToDouble(line -> 1024 * Double.parseDouble(line.replaceAll("\\D", "")))
          .findFirst()
          .orElse(Double.NaN);
    } catch (IOException _) {
      return Double.NaN;
    }
  }
}
