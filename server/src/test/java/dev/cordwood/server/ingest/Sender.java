package dev.cordwood.server.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.server.TestClient;
import dev.cordwood.server.TestServer;
import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.Snapshot;
import dev.cordwood.storage.block.StreamSelector;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.column.Column;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Sends to a tenant of its own, so that tests can share a server, and reads what was stored. */
public record Sender(TestServer server, Tenant tenant) {
  private static final AtomicInteger ACCOUNTS = new AtomicInteger(1000);

  public Sender(TestServer server) {
    this(server, new Tenant(ACCOUNTS.incrementAndGet(), 0));
  }

  public String account() {
    return Integer.toString(tenant.accountId());
  }

  public HttpResponse<String> post(String path, String body, String... headers) {
    return post(path, body.getBytes(UTF_8), headers);
  }

  public HttpResponse<String> post(String path, byte[] body, String... headers) {
    return server.post(
        path,
        body,
        Stream.concat(Stream.of("AccountID", account()), Stream.of(headers))
            .toArray(String[]::new));
  }

  /** The stored rows without {@code _stream_id}: in their order of arrival, until a flush. */
  public List<Map<String, String>> rows() {
    List<Map<String, String>> rows = new ArrayList<>();
    try (Snapshot snapshot = server.storage().snapshot()) {
      for (Block block : snapshot.blocks(tenant, TimeRange.ALL, StreamSelector.ALL)) {
        int first = rows.size();
        Stream.generate(TreeMap<String, String>::new).limit(block.rows()).forEach(rows::add);
        for (String name : block.fieldNames()) {
          Column column = block.column(name);
          for (int row = 0; row < block.rows(); row++) {
            if (!column.isEmpty(row) && !name.equals("_stream_id")) {
              rows.get(first + row).put(name, column.string(row));
            }
          }
        }
      }
    }
    return rows;
  }

  public List<String> values(String field) {
    return rows().stream().map(row -> row.getOrDefault(field, "")).toList();
  }

  public List<String> messages() {
    return values("_msg");
  }

  /** The rows once there are this many, for protocols without acknowledgements. */
  public List<Map<String, String>> awaitRows(int count) {
    TestClient.await(count + " rows are stored", () -> rows().size() >= count);
    return rows();
  }

  public static JsonNode json(HttpResponse<String> response) {
    return JsonMapper.shared().readTree(response.body());
  }

  public static byte[] gzip(byte[] plain) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write(plain);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }
}
