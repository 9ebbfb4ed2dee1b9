package dev.cordwood.storage.memtable;

import dev.cordwood.storage.block.RowBatch;
import dev.cordwood.storage.block.RowBatchBuilder;
import dev.cordwood.storage.block.Tenant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Logged batches by tenant, in their order of arrival. The batches are immutable, so a query takes
 * a copy of the list and needs no more locking. One thread at a time may change it.
 */
public final class Memtable {
  /** Batches smaller than this cost more in overhead than in rows, to keep and to scan. */
  private static final int SMALL_BATCH_ROWS = 256;

  private static final int SMALL_BATCH_BYTES = 64 << 10;
  private static final int SMALL_BATCHES_TO_JOIN = 32;

  private final Map<Tenant, List<RowBatch>> batchesByTenant = new HashMap<>();
  private final Map<Tenant, Integer> joinedByTenant = new HashMap<>();
  private long retainedBytes;
  private long rows;

  public synchronized void add(RowBatch batch) {
    batchesByTenant.computeIfAbsent(batch.tenant(), _ -> new ArrayList<>()).add(batch);
    retainedBytes += batch.retainedBytes();
    rows += batch.rows();
  }

  /** No snapshot has some of them without the others. */
  public synchronized void addAll(List<RowBatch> batches) {
    batches.forEach(this::add);
  }

  public synchronized long retainedBytes() {
    return retainedBytes;
  }

  public synchronized long rows() {
    return rows;
  }

  /** All batches; those of one tenant are in order. */
  public synchronized List<RowBatch> batches() {
    List<RowBatch> all = new ArrayList<>();
    batchesByTenant.values().forEach(all::addAll);
    return all;
  }

  /** Joins the small batches at the end of a tenant's list, once there are enough of them. */
  public void joinSmallBatches(Tenant tenant) {
    List<RowBatch> batches = batchesByTenant.get(tenant);
    if (batches == null) {
      return;
    }
    int start = batches.size();
    while (start > joinedByTenant.getOrDefault(tenant, 0) && isSmall(batches.get(start - 1))) {
      start--;
    }
    if (batches.size() - start < SMALL_BATCHES_TO_JOIN) {
      return;
    }
    List<RowBatch> small = batches.subList(start, batches.size());
    List<RowBatch> joined = join(tenant, small);
    long saved = retainedBytes(small) - retainedBytes(joined);
    synchronized (this) {
      // Rows that share few fields take more room together than apart.
      if (saved > 0) {
        small.clear();
        batches.addAll(joined);
        retainedBytes -= saved;
      }
    }
    if (saved <= 0 || !isSmall(batches.getLast())) {
      joinedByTenant.put(tenant, batches.size());
    }
  }

  private static boolean isSmall(RowBatch batch) {
    return batch.rows() < SMALL_BATCH_ROWS && batch.rawBytes() < SMALL_BATCH_BYTES;
  }

  private static long retainedBytes(List<RowBatch> batches) {
    return batches.stream().mapToLong(RowBatch::retainedBytes).sum();
  }

  private static List<RowBatch> join(Tenant tenant, List<RowBatch> batches) {
    List<RowBatch> joined = new ArrayList<>();
    RowBatchBuilder builder = new RowBatchBuilder(tenant);
    for (RowBatch batch : batches) {
      builder.addRows(batch, 0, batch.rows());

      if (builder.isFull()) {
        joined.add(builder.build());
      }
    }
    if (builder.rows() > 0) {
      joined.add(builder.build());
    }
    return joined;
  }
}
