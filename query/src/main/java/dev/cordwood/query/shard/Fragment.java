package dev.cordwood.query.shard;

import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.window.Anchors;
import dev.cordwood.storage.block.Tenant;
import java.time.Duration;
import java.util.List;

/**
 * The part of a query that each shard runs on its own rows.
 *
 * @param query planned, and without subqueries; its last pipe runs in {@link Phase#PARTIAL}
 * @param needed the fields of the resulting rows that the gateway may read
 * @param anchors for {@code stream_context}, the places to give the neighbours of
 * @param allowPartial whether a damaged file or a missing node is left out instead of failing it
 */
public record Fragment(
    Query query,
    Tenant tenant,
    List<FieldPattern> hiddenFields,
    List<FieldPattern> needed,
    List<Anchors> anchors,
    boolean allowPartial,
    Duration timeout) {

  public Fragment withQuery(Query other) {
    return new Fragment(other, tenant, hiddenFields, needed, anchors, allowPartial, timeout);
  }

  public Fragment withAnchors(List<Anchors> others) {
    return new Fragment(query, tenant, hiddenFields, needed, others, allowPartial, timeout);
  }

  public Fragment withTerms(boolean partial, Duration limit) {
    return new Fragment(query, tenant, hiddenFields, needed, anchors, partial, limit);
  }
}
