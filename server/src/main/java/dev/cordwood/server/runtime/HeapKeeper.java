package dev.cordwood.server.runtime;

import com.sun.management.HotSpotDiagnosticMXBean;
import com.sun.management.OperatingSystemMXBean;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import javax.management.NotificationEmitter;

/**
 * Keeps the heap near the size of what is in use, however large it may grow for a big query. Left
 * alone, Java's serial collector lets garbage fill the whole heap, and no collector gives memory
 * back while nothing happens.
 */
public final class HeapKeeper {
  private static final long LEAST_GARBAGE = 96 << 20;
  private static final Duration QUIET_TIME = Duration.ofSeconds(10);

  /** The most CPU time in a {@link #QUIET_TIME} that counts as idle. */
  private static final long IDLE_NANOS = QUIET_TIME.toNanos() / 20;

  /** A heap that has not grown is shrunk again too, since memtables are flushed in idle times. */
  private static final int ROUNDS_BETWEEN_SHRINKS = 9;

  private static final long SMALL_HEAP = 96 << 20;

  private final HotSpotDiagnosticMXBean options =
      ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
  private final boolean serial = options.getVMOption("UseSerialGC").getValue().equals("true");
  private long live;

  private HeapKeeper() {}

  /** Starts to watch this process, for the rest of its life. */
  public static void start() {
    Thread.ofPlatform().daemon().name("heap-keeper").start(() -> new HeapKeeper().run());
  }

  private void run() {
    if (serial) {
      for (GarbageCollectorMXBean collector : ManagementFactory.getGarbageCollectorMXBeans()) {
        ((NotificationEmitter) collector)
            .addNotificationListener((_, _) -> collectIfGrown(), null, null);
      }
    }
    OperatingSystemMXBean process =
        ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    long sizeWhenShrunk = 0;
    long rounds = 0;
    try {
      while (true) {
        long cpu = process.getProcessCpuTime();
        Thread.sleep(QUIET_TIME);
        rounds++;
        boolean due =
            size() > sizeWhenShrunk || (rounds >= ROUNDS_BETWEEN_SHRINKS && size() > SMALL_HEAP);
        if (due && process.getProcessCpuTime() - cpu < IDLE_NANOS) {
          shrink();
          sizeWhenShrunk = size();
          rounds = 0;
        }
      }
    } catch (InterruptedException _) {
      // The process is ending.
    }
  }

  /** The garbage that it allows grows with the live data, so the cost for each byte is constant. */
  private synchronized void collectIfGrown() {
    live = Math.min(live, used());
    if (used() - live > Math.max(LEAST_GARBAGE, live / 2)) {
      System.gc();
      live = used();
    }
  }

  private synchronized void shrink() {
    String least = options.getVMOption("MinHeapFreeRatio").getValue();
    String most = options.getVMOption("MaxHeapFreeRatio").getValue();
    options.setVMOption("MinHeapFreeRatio", "0");
    options.setVMOption("MaxHeapFreeRatio", "30");
    // The serial collector shrinks in four steps.
    for (int step = 0; step < (serial ? 4 : 1); step++) {
      System.gc();
    }
    live = used();
    options.setVMOption("MaxHeapFreeRatio", most);
    options.setVMOption("MinHeapFreeRatio", least);
  }

  private static long size() {
    return Runtime.getRuntime().totalMemory();
  }

  private static long used() {
    return size() - Runtime.getRuntime().freeMemory();
  }
}
