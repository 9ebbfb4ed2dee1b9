package dev.cordwood.server.cluster.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.server.cli.Secret;
import dev.cordwood.server.cli.StartException;
import dev.cordwood.server.cluster.wire.NodeStatus;
import dev.cordwood.server.cluster.wire.TenantsRequest;
import dev.cordwood.server.cluster.wire.Wire;
import dev.cordwood.server.delete.Deletions;
import dev.cordwood.server.http.Access;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.server.http.Routes;
import dev.cordwood.server.ingest.sink.RowDestination;
import dev.cordwood.server.select.LogSource;
import dev.cordwood.server.select.request.JsonReplies;
import dev.cordwood.server.sql.Views;
import dev.cordwood.storage.block.RowBatch;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.bytes.Slice;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLEncoder;
import java.util.List;
import java.util.SortedSet;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The cluster as a gateway's features see it: a place to write, to read and to administer. */
public final class Gateway implements RowDestination, AutoCloseable {
  private final GatewayFlags flags;
  private final Topology topology;
  private final @Nullable Topic topic;
  private final Spreader spreader;
  private volatile TimeRange acceptedTimes;

  /**
   * Starts to watch the nodes.
   *
   * @param topic where rows go instead of to the nodes, if anywhere
   * @param writes whether the server takes rows at all
   * @param memoryBytes the most heap for rows on their way to the nodes
   */
  public Gateway(
      GatewayFlags flags,
      @Nullable Topic topic,
      boolean writes,
      long memoryBytes,
      MeterRegistry meters) {
    this.flags = flags;
    this.topic = topic;
    topology = new Topology(flags, meters);
    if (topology.isGrouped() && topic == null && writes) {
      topology.close();
      throw new StartException(
          "groups of storage nodes get their rows from Kafka; set -kafka.brokers and -kafka.topic, or -insert.disable");
    }
    spreader = new Spreader(topology.nodes(), flags, memoryBytes);
    acceptedTimes = topology.acceptedTimes();
    topology.watch(
        () -> {
          acceptedTimes = topology.acceptedTimes();
          spreader.dispatch();
        });
  }

  @Override
  public CompletableFuture<Void> append(RowBatch batch) {
    return topic != null ? topic.append(batch) : spreader.append(batch);
  }

  /** The nodes' retention decides, not the gateway's. */
  @Override
  public TimeRange acceptedTimes() {
    return acceptedTimes;
  }

  @Override
  public TimeRange acceptedTimes(Tenant tenant, Slice stream) {
    return acceptedTimes;
  }

  public Views views() {
    return new ClusterViews(topology);
  }

  public LogSource source() {
    return new LogSource.Cluster(
        () -> new NodeShards(topology, new Expectations(topology, topic), !flags.plainAnswers),
        this::tenants);
  }

  /** {@code key} is what the nodes' delete routes want, if it is set. */
  public Deletions deletions(Secret key) {
    Deletions onNodes = new ClusterDeletions(topology, topic, key);
    return topic == null ? onNodes : new AnnouncedDeletions(topic, onNodes);
  }

  public String describe() {
    return "%d storage nodes, of which %d are up"
        .formatted(topology.nodes().size(), topology.nodes().stream().filter(Node::isUp).count());
  }

  List<Node> nodes() {
    return topology.nodes();
  }

  boolean writesToKafka() {
    return topic != null;
  }

  public void addTo(Routes routes) {
    routes.add(
        Access.ADMIN,
        Routes.GET_OR_POST,
        this::forward,
        "/internal/force_flush",
        "/internal/force_merge");
    routes.add(Access.ADMIN, Routes.GET, this::listNodes, "/internal/nodes");
    routes.add(
        Access.ADMIN,
        Routes.ANY_METHOD,
        _ -> {
          throw new HttpError(400, "a gateway has no partitions; ask each storage node");
        },
        "/internal/partition/*");
  }

  private SortedSet<Tenant> tenants(TimeRange range) {
    Expectations expectations = new Expectations(topology, topic);
    List<Integer> shards = IntStream.range(0, topology.shards()).boxed().toList();
    return FanOut.all(shards, shard -> tenants(topology.copies(shard), range, expectations))
        .stream()
        .flatMapToLong(LongStream::of)
        .mapToObj(Tenant::unpack)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private static long[] tenants(List<Node> copies, TimeRange range, Expectations expectations)
      throws NodeException, InterruptedException {
    Node node = copies.getFirst();
    boolean last = copies.size() == 1;
    try {
      return node.call(
          Wire.TENANTS,
          new TenantsRequest(expectations.of(node, last), range.min(), range.max()),
          long[].class);
    } catch (NodeException e) {
      if (last) {
        throw e;
      }
      return tenants(copies.subList(1, copies.size()), range, expectations);
    }
  }

  /** Each node first catches up with Kafka, so that the request covers all acknowledged rows. */
  private void forward(Exchange exchange) throws IOException {
    StringJoiner path = new StringJoiner("&", exchange.path() + "?", "");
    for (String name : List.of("authKey", "partition_prefix", "name", "wait")) {
      exchange
          .arguments()
          .all(name)
          .forEach(value -> path.add(name + "=" + URLEncoder.encode(value, UTF_8)));
    }
    Expectations expectations = new Expectations(topology, topic);
    var _ =
        FanOut.all(
            topology.nodes(),
            node -> {
              var _ = node.call(Wire.STATUS, expectations.of(node, true), NodeStatus.class);
              return node.call(
                  path.toString(),
                  UnaryOperator.identity(),
                  new byte[0],
                  InputStream::readAllBytes);
            });
  }

  private void listNodes(Exchange exchange) throws IOException {
    JsonReplies.send(
        exchange,
        json -> {
          json.writeStartArray();
          for (Node node : topology.nodes()) {
            NodeStatus status = node.status();
            json.writeStartObject()
                .writeStringProperty("address", node.name)
                .writeBooleanProperty("up", node.isUp())
                .writeBooleanProperty("behind", status != null && status.isBehind());
            if (status != null && status.partitions() != null) {
              json.writeStringProperty("partitions", status.partitions().toString());
            }
            String problem = (topic != null && node.isUp()) ? null : node.whyNoWrites();
            if (problem != null) {
              json.writeStringProperty("problem", problem);
            }
            json.writeEndObject();
          }
          json.writeEndArray();
        });
  }

  @Override
  public void close() {
    topology.close();
  }
}
