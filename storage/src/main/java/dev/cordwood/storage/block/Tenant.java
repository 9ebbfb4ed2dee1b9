package dev.cordwood.storage.block;

/** Whose rows they are. Both numbers are unsigned. */
public record Tenant(int accountId, int projectId) implements Comparable<Tenant> {
  public static final Tenant DEFAULT = new Tenant(0, 0);

  public static Tenant unpack(long packed) {
    return new Tenant((int) (packed >>> 32), (int) packed);
  }

  public long pack() {
    return (long) accountId << 32 | Integer.toUnsignedLong(projectId);
  }

  @Override
  public int compareTo(Tenant other) {
    return Long.compareUnsigned(pack(), other.pack());
  }

  @Override
  public String toString() {
    return Integer.toUnsignedString(accountId) + ":" + Integer.toUnsignedString(projectId);
  }
}
