package dev.cordwood.server.cluster.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.exec.QueryException;
import dev.cordwood.query.shard.Fragment;
import dev.cordwood.query.shard.Shards;
import dev.cordwood.query.shard.TailNotice;
import dev.cordwood.server.cluster.wire.AnswerFrames;
import dev.cordwood.server.cluster.wire.ReadRequest;
import dev.cordwood.server.cluster.wire.Wire;
import dev.cordwood.storage.block.Tenant;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.io.input.BoundedInputStream;
import org.jspecify.annotations.Nullable;

/**
 * One query's way to the shards. It reads one copy of each, and turns to the next if that fails.
 */
final class NodeShards implements Shards {
  private static final Duration TAIL_RETRY = Duration.ofSeconds(1);
  private static final int MOST_SHOWN_CHARACTERS = 1000;

  private final Topology topology;
  private final Expectations expectations;
  private final boolean compress;
  private final Set<Integer> missing = ConcurrentHashMap.newKeySet();

  NodeShards(Topology topology, Expectations expectations, boolean compress) {
    this.topology = topology;
    this.expectations = expectations;
    this.compress = compress;
  }

  /** No copy of a shard gave all of its answer. */
  private static final class ShardLost extends Exception {
    private static final long serialVersionUID = 1;

    ShardLost(List<String> reasons) {
      super(String.join(" and ", reasons), null, false, false);
    }
  }

  @Override
  public int count() {
    return topology.shards();
  }

  @Override
  public void ask(int shard, Fragment fragment, Listener listener) throws InterruptedException {
    try {
      read(Wire.QUERY, shard, fragment, null, listener);
    } catch (ShardLost e) {
      leaveOut(shard, fragment, e, listener);
    }
  }

  @Override
  public void follow(int shard, @Nullable Fragment history, Fragment live, Listener listener)
      throws InterruptedException {
    Fragment stored = history;
    for (boolean told = false; ; Thread.sleep(TAIL_RETRY)) {
      try {
        read(Wire.TAIL, shard, live, stored, listener);
        told = false;
      } catch (ShardLost e) {
        if (!told) {
          leaveOut(shard, live, e, listener);
          listener.historyEnded();
        }
        told = true;
      }
      stored = null;
    }
  }

  private void leaveOut(int shard, Fragment fragment, ShardLost lost, Listener listener) {
    missing.add(shard);
    boolean nothingLeft = missing.size() == count();
    if (!fragment.allowPartial() || nothingLeft) {
      String hint =
          (nothingLeft || count() == 1) ? "" : "; allow_partial_response=1 gives the rest";
      throw new QueryException(
          QueryException.Kind.UNAVAILABLE, "cannot read from " + lost.getMessage() + hint);
    }
    listener.omitted(String.valueOf(lost.getMessage()));
    listener.accepted();
  }

  /** Only a tail asks again for a shard that it has left out. */
  private void found(int shard, Node node, Listener listener) {
    if (missing.remove(shard)) {
      listener.notice(
          new TailNotice(
              "node_back", "this tail follows the storage node " + node.name + " again"));
    }
  }

  /** For a tail, it returns when a node that was being followed is lost. */
  private void read(
      String path, int shard, Fragment fragment, @Nullable Fragment history, Listener listener)
      throws ShardLost, InterruptedException {
    List<Node> copies = topology.copies(shard);
    List<String> reasons = new ArrayList<>();
    boolean isTail = path.equals(Wire.TAIL);
    for (int at = 0; at < copies.size(); at++) {
      Node node = copies.get(at);
      // A copy that is down is worth a try, but not worth counting on.
      boolean last = copies.subList(at + 1, copies.size()).stream().noneMatch(Node::isUp);
      boolean hasSpare = at + 1 < copies.size();
      Relay relay =
          new Relay(node.name, listener, hasSpare && !isTail && Relay.comesAtOnce(fragment));
      NodeException failure;
      try {
        ReadRequest request =
            new ReadRequest(
                expectations.of(node, last),
                piece(fragment, last),
                history == null ? null : piece(history, last),
                compress);
        exchange(node, path, request, fragment.tenant(), relay, () -> found(shard, node, listener));
        if (!isTail) {
          relay.release();
          return;
        }
        failure = new NodeException(NodeException.Kind.DECLINED, node.name, "it is stopping");
      } catch (NodeException e) {
        failure = e;
      }
      node.meters.selectErrors.increment();
      if (failure.kind == NodeException.Kind.UNSENT) {
        node.markDown(failure);
      } else if (failure.kind == NodeException.Kind.MISCONFIGURED && last) {
        // Leaving it out would hide for good what only an operator can mend.
        throw new QueryException(
            QueryException.Kind.UNAVAILABLE, "cannot read from " + failure.getMessage());
      }
      if (relay.isLive()) {
        listener.notice(
            new TailNotice(
                "node_lost",
                "this tail lost "
                    + failure.getMessage()
                    + ", and may miss or repeat rows around now"));
        return;
      }
      reasons.add(failure.getMessage());
      if (relay.hasPassedRows()) {
        break;
      }
    }
    throw new ShardLost(reasons);
  }

  /** Another copy's whole answer is better than this one's partial answer. */
  private static ReadRequest.Piece piece(Fragment fragment, boolean last) {
    return ReadRequest.Piece.of(
        fragment.withTerms(fragment.allowPartial() && last, fragment.timeout()));
  }

  private static void exchange(
      Node node, String path, ReadRequest request, Tenant tenant, Relay relay, Runnable onAccepted)
      throws NodeException, InterruptedException {
    // The node lists and logs its queries by this argument.
    String query = request.piece().query();
    String shown =
        URLEncoder.encode(
            query.substring(0, Math.min(query.length(), MOST_SHOWN_CHARACTERS)), UTF_8);
    try {
      var _ =
          node.call(
              path + "?query=" + shown,
              http ->
                  http.header("AccountID", Integer.toUnsignedString(tenant.accountId()))
                      .header("ProjectID", Integer.toUnsignedString(tenant.projectId())),
              Wire.json(request),
              body -> {
                onAccepted.run();
                relay.accepted();
                BoundedInputStream counted =
                    BoundedInputStream.builder().setInputStream(body).get();
                try {
                  AnswerFrames.read(counted, relay);
                } finally {
                  node.meters.selectedBytes.increment((double) counted.getCount());
                }
                return true;
              });
    } catch (AnswerFrames.Failure e) {
      // A node cancels its queries when it stops.
      if (e.kind() == QueryException.Kind.UNAVAILABLE
          || e.kind() == QueryException.Kind.CANCELLED) {
        throw new NodeException(
            NodeException.Kind.DECLINED, node.name, String.valueOf(e.getMessage()));
      }
      throw new QueryException(
          e.kind(), "on the storage node " + node.name + ", " + e.getMessage());
    }
  }
}
