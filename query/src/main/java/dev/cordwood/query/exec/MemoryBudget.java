package dev.cordwood.query.exec;

/**
 * The heap that all queries together may fill with their state. State that can spill to disk gets a
 * fair share of one half of it, which leaves room for state that cannot, and for growing arrays.
 */
public final class MemoryBudget {
  /** Below this size, spilling a state frees too little to be worth a file. */
  private static final long SMALLEST_SPILL = 1 << 20;

  private final long limit;
  private long used;
  private int spillers;

  public MemoryBudget(long limit) {
    this.limit = limit;
  }

  public long limit() {
    return limit;
  }

  public synchronized long used() {
    return used;
  }

  /** The size of one piece of state. One lane uses it at a time. */
  public final class Reservation {
    private final String purpose;
    private long bytes;
    private boolean spills;

    Reservation(String purpose) {
      this.purpose = purpose;
    }

    /** Sets the size of state that cannot spill, or fails the query. */
    public void resize(long newBytes) {
      synchronized (MemoryBudget.this) {
        if (newBytes > bytes && used + newBytes - bytes > limit) {
          throw new QueryException(
              QueryException.Kind.TOO_LARGE,
              "%s needs at least %s of memory, and all queries together may use %s, of which %s are taken; narrow the query or raise the memory limit"
                  .formatted(purpose, size(newBytes), size(limit), size(used)));
        }
        set(newBytes, false);
      }
    }

    public void grow(long moreBytes) {
      synchronized (MemoryBudget.this) {
        resize(bytes + moreBytes);
      }
    }

    /** Sets the size of state that can spill. False means that it must, and then be released. */
    public boolean tryResize(long newBytes) {
      synchronized (MemoryBudget.this) {
        set(newBytes, true);
        return newBytes <= Math.min(SMALLEST_SPILL, limit / 8)
            || (used <= limit && newBytes <= limit / 2 / spillers);
      }
    }

    public long bytes() {
      synchronized (MemoryBudget.this) {
        return bytes;
      }
    }

    public void release() {
      synchronized (MemoryBudget.this) {
        set(0, false);
      }
    }

    private void set(long newBytes, boolean nowSpills) {
      used += newBytes - bytes;
      spillers += (nowSpills ? 1 : 0) - (spills ? 1 : 0);
      bytes = newBytes;
      spills = nowSpills;
    }
  }

  public Reservation reserve(String purpose) {
    return new Reservation(purpose);
  }

  private static String size(long bytes) {
    if (bytes >= 1 << 20) {
      return (bytes >> 20) + " MB";
    }
    return bytes >= 1 << 10 ? (bytes >> 10) + " KB" : bytes + " bytes";
  }
}
